#include "encode-split.h"

#include "encode-sort.h"

dg_status dg_count_rows(const int32_t *layer, int64_t rows, int32_t count, int64_t *sizes) {
  for (int64_t row = 0; row < rows; row++) {
    if (layer[row] < 1 || layer[row] > count) {
      return DG_DAMAGED;
    }
    sizes[layer[row] - 1]++;
  }
  return DG_OK;
}

void dg_split_rows(const dg_context *context, const int32_t *layer, int64_t rows,
                   const void *values, bool real, void **parts) {
  for (int64_t row = 0; row < rows; row++) {
    void **part = parts + layer[row] - 1;
    if (real) {
      *(double *)*part = ((const double *)values)[row];
      *part = (double *)*part + 1;
    } else {
      *(int32_t *)*part = ((const int32_t *)values)[row];
      *part = (int32_t *)*part + 1;
    }
    dg_poll_edges(context, row, rows);
  }
}
