/* Sums over the pairs of single nodes: their degrees, and their likelihood in each block. */
#ifndef DG_MIXTURE_ROWS_H
#define DG_MIXTURE_ROWS_H

#include "../graph/graph.h"

typedef struct {
  int32_t size, k, width;
  const int32_t *nodes;  /* [size] */
  const int32_t *labels; /* [n] in 0..k - 1 */
  const double *terms;   /* [decorations][k][width] for the codes from 1, the last "unobserved" */
} dg_row_terms;

/* sums[place][0..width) adds up terms[code - 1][label of j] over the pairs (nodes[place], j) that
 * are not "none". */
dg_status dg_sum_rows(dg_context *context, const dg_graph *graph, const dg_row_terms *job,
                      double *sums);

#endif
