/* Sweeps, in which each node in turn takes a group given the rates and all other nodes. A node that
 * is alone in its group stays, so the number of groups never changes. */
#ifndef DG_GIBBS_H
#define DG_GIBBS_H

#include "rates.h"

typedef struct {
  dg_rates rates;
  double *load;   /* [k] the edges that a node of activity 1 would expect in each group */
  float *terms;   /* [GROUP_TERMS][capacity] what scores need of each group; see gibbs.c */
  float *score;   /* [k] */
  int32_t *tally; /* [k][classes] the edges of one node; all zero between nodes */
  int32_t *met;   /* the places in `tally` that are not */
  int32_t turns;  /* the random sweeps so far */
  bool wide;
} dg_gibbs;

bool dg_new_gibbs(dg_context *context, const dg_grouping *groups, dg_gibbs *gibbs);

/* One step of a Markov chain that keeps the posterior: priors, then rates, then nodes. With an
 * `anchor` [n], each node that is not in the anchor's group multiplies the posterior by `slack`. */
void dg_random_sweep(dg_grouping *groups, dg_gibbs *gibbs, const int32_t *anchor, double slack);

/* Each node takes its best group under the mean rates. Returns the number that moved. */
int32_t dg_greedy_sweep(dg_grouping *groups, dg_gibbs *gibbs);

#endif
