/* The null distribution of a comparison of graphs. Its units are pairs of nodes, or whole graphs,
 * and each draw gives every unit a sign. Draw 0 is the data. Draws go 64 at a time, as the bits of
 * a word, and a set bit is a minus. */
#ifndef DG_SIGNS_H
#define DG_SIGNS_H

#include "../support/context.h"

enum { DG_WORD = 64, DG_BYTE = 8, DG_BYTES = 256 };

typedef struct {
  int32_t units;
  int32_t draws;
  uint64_t seed;
  const uint64_t *listed; /* [units, words], or NULL for independent flips made from the seed */
  float of_byte[DG_BYTES][DG_BYTE];
} dg_signs;

/* Sums over units: column c has the terms from start[c] to start[c + 1]. */
typedef struct {
  int32_t columns;
  const int32_t *start; /* [columns + 1] */
  const int32_t *unit;
  const double *value;
} dg_sums;

/* `listed` is [units, draws] of 1 or -1, or NULL. Returns NULL if memory runs out. */
const dg_signs *dg_new_signs(dg_context *context, int32_t units, int32_t draws, uint64_t seed,
                             const int32_t *listed);

static inline int32_t dg_words(int32_t draws) {
  return (draws + DG_WORD - 1) / DG_WORD;
}

/* Sets `sum` [64] to one column's value in each draw of a word. */
void dg_signed_sum(const dg_signs *signs, const dg_sums *sums, int32_t column, int32_t word,
                   float *restrict sum);

#endif
