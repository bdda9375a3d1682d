/* Greedy label switching from several starts. */
#ifndef DG_SEARCH_H
#define DG_SEARCH_H

#include "../graph/graph.h"

typedef struct {
  int32_t k;
  int32_t row_blocks; /* of the k, in a two-mode graph; otherwise 0 */
  int32_t starts;
  int32_t max_sweeps;
  double tolerance;   /* stop at a sweep that gains no more than this share of the loss */
  double min_gain[2]; /* by side: what a swap or move must gain, summed over unordered pairs */
  bool single_moves;
  bool likelihood;
  bool keep_all;   /* return the counts of every start, not only of the best */
  int32_t *labels; /* [starts][n] the starts, replaced by the results */
  double *losses;  /* out: [starts][max_sweeps + 1] at the start and after each sweep */
  int32_t *sweeps; /* out: [starts] */
  double **counts; /* out: [starts, or 1][decorations][k][k] */
  int32_t best;    /* out: the first start with the lowest loss */
} dg_search;

dg_status dg_run_search(dg_context *context, const dg_graph *graph, dg_search *search);

#endif
