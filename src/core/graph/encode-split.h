/* From the columns of one table of edges to those of each layer. */
#ifndef DG_ENCODE_SPLIT_H
#define DG_ENCODE_SPLIT_H

#include "../support/context.h"

/* Adds each layer's rows to `sizes` [count]. DG_DAMAGED for a `layer` [rows] outside 1..count. */
dg_status dg_count_rows(const int32_t *layer, int64_t rows, int32_t count, int64_t *sizes);

/* Appends each of the `values`, which are doubles if `real` and otherwise integers, to the part of
 * its layer. Each of the `parts` [count] is left at its end. */
void dg_split_rows(const dg_context *context, const int32_t *layer, int64_t rows,
                   const void *values, bool real, void **parts);

#endif
