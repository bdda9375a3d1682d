/* Merges of groups, the most probable first. */
#ifndef DG_MERGE_H
#define DG_MERGE_H

#include "../support/ranking.h"
#include "rates.h"

typedef struct {
  int32_t a, b;
  int32_t priced; /* the merges of this round that had been made when `gain` was worked out */
  double gain;
} dg_merge;

/* A record of merges, in which a group is named by one of its nodes. */
typedef struct {
  int32_t size;
  int32_t *node; /* [capacity][2] */
  double *gain;  /* [capacity] in the log probability, at fixed priors */
} dg_history;

typedef struct {
  dg_merge *candidate; /* [capacity][PARTNERS] */
  dg_ranked *ranked;   /* [capacity] */
  float *score;        /* [capacity] */
  float *load;         /* [capacity] */
  int32_t *into;       /* [capacity] */
  int32_t *node;       /* [capacity] one of each group */
  int32_t *marks;      /* [classes] */
  dg_history *history; /* or NULL */
} dg_merger;

bool dg_new_merger(dg_context *context, const dg_grouping *groups, dg_merger *merger);

/* Makes `least` merges, and up to `most` while they raise the probability, but leaves each side at
 * least its `floor` [2] of groups. The priors must have been fitted. */
void dg_merge_groups(dg_grouping *groups, dg_merger *merger, dg_rates *rates, int32_t least,
                     int32_t most, const int32_t *floor);

/* After a split, rejoins halves until each side is down to its `floor`. Those go first that gain
 * most for each node: the probability of one partition counts doubt about a node against a split,
 * so it is harder on large groups than a sum over partitions would be. If there are over `most`
 * splits, the rest wait for another call, and no node may move before that. */
void dg_rejoin_halves(dg_grouping *groups, dg_merger *merger, int32_t most, const int32_t *floor);

#endif
