/* Estimates of what every node would gain in every other block, reduced to the best few. */
#ifndef DG_SHORTLIST_H
#define DG_SHORTLIST_H

#include "../support/ranking.h"
#include "profile.h"

typedef struct {
  int32_t room;        /* of each list */
  dg_ranked *lists;    /* [k][k][room] the nodes of one block that would gain most in another */
  dg_leaders *leaders; /* [k][k] */
  int32_t *favourite;  /* [n] a block that the node would gain by moving to alone, or -1 */
  float *none_cost;    /* [k][k] the cost of one pair that is "none" */
  /* Working memory; `width` is k, padded. */
  int32_t width;
  float *link_cost;  /* [k][channels][width] what a link adds to none_cost, by the node's block */
  double *base_cost; /* [k] the cost of a node without links, by its block */
  float *cost;       /* [width] */
  dg_totals *totals; /* [k] */
  dg_profile profile;
} dg_shortlist;

bool dg_new_shortlist(dg_context *context, const dg_objective *objective, dg_shortlist *shortlist);

/* Fills `lists`, unsorted, and with `single_moves` also `favourite`. */
void dg_draw_shortlist(dg_partition *partition, bool single_moves, dg_shortlist *shortlist);

#endif
