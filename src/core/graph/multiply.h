/* The product of a graph, read as a matrix of scores, and a tall matrix. */
#ifndef DG_MULTIPLY_H
#define DG_MULTIPLY_H

#include "graph.h"

typedef struct {
  const dg_graph *graph;
  float *score;  /* by code, with every dense code and `decorations` for unobserved; score[0] = 0 */
  dg_row *rows;  /* [threads] */
  float *factor; /* [threads][n] */
} dg_multiplier;

/* `score` is [decorations + 1]. */
bool dg_new_multiplier(dg_context *context, const dg_graph *graph, const double *score,
                       dg_multiplier *multiplier);

/* product[n][width] = A x[n][width], for a padded `width`. Dense and sparse storage add in the same
 * order, and so agree exactly. */
void dg_multiply(const dg_context *context, const dg_multiplier *multiplier, const float *x,
                 int32_t width, float *product);

#endif
