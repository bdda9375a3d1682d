/* One axis of a low-rank fit to numbers on arcs, by variational Bayes. */
#ifndef DG_LOW_RANK_H
#define DG_LOW_RANK_H

#include "../support/context.h"

typedef struct {
  int32_t nodes;
  int64_t count;
  const int32_t *end[2]; /* each [count]: the sender and the receiver, from 0 */
  const double *value;   /* [count] */
} dg_valued_arcs;

/* An arc's value is the product of its sender's and its receiver's factors, plus normal noise. */
typedef struct {
  double *mean[2];   /* each [nodes]: posterior means of the factors, for sending and receiving */
  double *square[2]; /* each [nodes]: posterior means of their squares; 0 for a node without arcs */
} dg_axis;

/* Improves the axis, first by `powers` steps of the power method from its receivers' means, and
 * then by `sweeps` updates of both ends. `noise` is a variance. An axis that the values do not
 * support shrinks toward zero. */
dg_status dg_refine_axis(dg_context *context, const dg_valued_arcs *arcs, double noise,
                         int32_t powers, int32_t sweeps, dg_axis *axis);

#endif
