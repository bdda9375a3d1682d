/* Eight floats that are added and multiplied together: one AVX2 register inside a DG_WIDE kernel,
 * and two SSE or NEON registers elsewhere. Each lane rounds as scalar code would. */
#ifndef DG_LANES_H
#define DG_LANES_H

#include "context.h"

typedef float dg_lanes __attribute__((vector_size(32), aligned(4), may_alias));

enum {
  DG_LANES = 8,
  DG_PANEL = 16 /* rows of floats are padded to a multiple of this */
};

#define DG_UNROLL DG_PRAGMA(GCC unroll 8)

static inline int32_t dg_padded(int32_t width) {
  return (width + DG_PANEL - 1) / DG_PANEL * DG_PANEL;
}

/* The place of the first of the highest values. */
static inline int32_t dg_highest(const float *values, int32_t size) {
  int32_t best = 0;
  float highest = values[0];
  for (int32_t place = 1; place < size; place++) {
    best = values[place] > highest ? place : best;
    highest = DG_MAX(values[place], highest);
  }
  return best;
}

/* sum[0..width) = the sum over `size` terms of factor[term] * rows[index[term]][0..width), in the
 * order of the terms. `width` is padded, and `stride` is the distance between rows. */
void dg_combine_columns(bool wide, const float *rows, int32_t stride, int32_t width,
                        const int32_t *index, const float *factor, int32_t size, float *sum);

/* The same for whole rows. */
static inline void dg_combine_rows(bool wide, const float *rows, int32_t width,
                                   const int32_t *index, const float *factor, int32_t size,
                                   float *sum) {
  dg_combine_columns(wide, rows, width, width, index, factor, size, sum);
}

#endif
