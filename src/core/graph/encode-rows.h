/* From a list of pairs to sparse rows. */
#ifndef DG_ENCODE_ROWS_H
#define DG_ENCODE_ROWS_H

#include "encode-sort.h"

/* Sparse rows to be written, laid out as in dg_graph. */
typedef struct {
  int32_t *start, *node, *code;
} dg_rows;

/* The rows, of 2 `pairs->size` entries, of distinct pairs in any order and orientation. `code` is
 * that of each (i, j), and `space` a graph without storage. A pair that does not exist or comes
 * twice is DG_DAMAGED, and so is "none" or a code outside the space. */
dg_status dg_build_rows(dg_context *context, const dg_graph *space, const dg_edges *pairs,
                        const int32_t *code, dg_rows rows);

#endif
