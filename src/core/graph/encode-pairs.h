/* Between lists of pairs and the two kinds of storage. */
#ifndef DG_ENCODE_PAIRS_H
#define DG_ENCODE_PAIRS_H

#include "encode.h"

/* Sparse rows of `count` distinct pairs (i, j), given in any order. Writes `start` [n + 1] and
 * `node` [2 count] as in dg_graph, and to `source` [2 count] each entry's pair, counted from 1.
 * A loop or a repeated pair is DG_DAMAGED. */
dg_status dg_build_rows(dg_context *context, int32_t n, int32_t count, const int32_t *i,
                        const int32_t *j, int32_t *start, int32_t *node, int32_t *source);

/* The sparse rows of a dense graph, as in dg_graph. DG_DAMAGED unless they have `entries` entries,
 * which is the size of `node` and `code`. */
dg_status dg_compress(const dg_graph *dense, int32_t entries, int32_t *start, int32_t *node,
                      int32_t *code);

/* The weight of each entry of a sparse graph, from a matrix on the same nodes. */
void dg_gather_weights(const dg_graph *sparse, const dg_matrix *weights, double *weight,
                       double unobserved);

/* The first `count` pairs i < j that are not "none", by j and then by i, counted from 1. */
void dg_list_codes(const dg_graph *dense, int64_t count, int32_t *i, int32_t *j, int32_t *code);
void dg_list_weights(const dg_matrix *weights, int64_t count, int32_t *i, int32_t *j,
                     double *weight, double unobserved);

#endif
