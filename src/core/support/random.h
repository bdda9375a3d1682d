/* A small generator (SplitMix64) whose state is one integer, so that each start owns a stream and
 * results do not depend on the number of threads. Seeds come from R's generator. */
#ifndef DG_RANDOM_H
#define DG_RANDOM_H

#include <stdint.h>

/* What each number adds to the state, so a stream can be entered at any place. */
#define DG_STRIDE 0x9e3779b97f4a7c15U

static inline uint64_t dg_bits(uint64_t *state) {
  uint64_t bits = *state += DG_STRIDE;
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31U);
}

/* Uniform on [0, 1). */
static inline double dg_uniform(uint64_t *state) {
  return (double)(dg_bits(state) >> 11U) * 0x1p-53;
}

#endif
