/* The linear algebra of a mixed model on pairs. A pair has one row, or two for its two directions.
 * The row from i to j has the predictor sender[i] + receiver[j] + intercept[cell], and with one way
 * a node's two effects are the same number. Z is that design, W the rows' weights and P the
 * effects' prior precision. Nothing of size n x n is formed.
 *
 * A vector of effects is [ways][n] and then [cells]. A vector of rows is [ways][pairs]. A symmetric
 * matrix for each pair or node is [1][count] with one way. With two it is [3][count]: both diagonal
 * entries, and then the other. */
#ifndef DG_MIXED_H
#define DG_MIXED_H

#include "../support/context.h"

typedef struct {
  int32_t n, ways, pairs, cells;
  const int32_t *i, *j;    /* [pairs] */
  const int32_t *cell;     /* a vector of rows */
  const double *weight;    /* a matrix for each pair, positive semi-definite */
  const double *precision; /* a matrix for each node, positive definite */
  double cell_precision;
} dg_mixed;

/* Solves (Z'WZ + P) effects = Z' target for each of `columns` vectors of rows. `effects` holds the
 * starts, and `fitted` gets Z effects. */
dg_status dg_mixed_solve(dg_context *context, const dg_mixed *model, int32_t columns,
                         const double *target, double *effects, double *fitted);

/* The posterior covariance of each node's effects, and of their sums in each pair's rows. */
dg_status dg_mixed_spread(dg_context *context, const dg_mixed *model, double *of_nodes,
                          double *of_pairs);

#endif
