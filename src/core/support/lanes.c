#include "lanes.h"

/* `registers` is a constant wherever this is inlined, so the partial sums stay in registers. */
DG_INLINE void combine_columns(const float *rows, int32_t stride, const int32_t *index,
                               const float *factor, int32_t size, float *sum, int32_t registers) {
  dg_lanes partial[8] = {{0}};
  for (int32_t term = 0; term < size; term++) {
    const dg_lanes *row = (const dg_lanes *)(rows + (int64_t)index[term] * stride);
    DG_UNROLL
    for (int32_t r = 0; r < registers; r++) {
      partial[r] += row[r] * factor[term];
    }
  }
  DG_UNROLL
  for (int32_t r = 0; r < registers; r++) {
    ((dg_lanes *)sum)[r] = partial[r];
  }
}

DG_INLINE void combine(const float *rows, int32_t stride, int32_t width, const int32_t *index,
                       const float *factor, int32_t size, float *sum) {
  int32_t done = 0;
  for (; width - done >= 4 * DG_PANEL; done += 4 * DG_PANEL) {
    combine_columns(rows + done, stride, index, factor, size, sum + done, 8);
  }
  if (width - done == 3 * DG_PANEL) {
    combine_columns(rows + done, stride, index, factor, size, sum + done, 6);
  } else if (width - done == 2 * DG_PANEL) {
    combine_columns(rows + done, stride, index, factor, size, sum + done, 4);
  } else if (width - done == DG_PANEL) {
    combine_columns(rows + done, stride, index, factor, size, sum + done, 2);
  }
}

DG_WIDE static void combine_wide(const float *rows, int32_t stride, int32_t width,
                                 const int32_t *index, const float *factor, int32_t size,
                                 float *sum) {
  combine(rows, stride, width, index, factor, size, sum);
}

void dg_combine_columns(bool wide, const float *rows, int32_t stride, int32_t width,
                        const int32_t *index, const float *factor, int32_t size, float *sum) {
  if (wide) {
    combine_wide(rows, stride, width, index, factor, size, sum);
  } else {
    combine(rows, stride, width, index, factor, size, sum);
  }
}
