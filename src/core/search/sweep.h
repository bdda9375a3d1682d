/* One pass of the greedy search over all the nodes. */
#ifndef DG_SWEEP_H
#define DG_SWEEP_H

#include "exchange.h"
#include "shortlist.h"

typedef struct {
  dg_shortlist shortlist;
  dg_exchange exchange;
  dg_ranked *block_pairs; /* [k (k - 1) / 2] */
  int32_t tries;          /* since the last poll */
} dg_sweeper;

bool dg_new_sweeper(dg_context *context, const dg_partition *partition, dg_sweeper *sweeper);

/* Makes the shortlisted swaps, and single moves if asked, that raise the score. Returns how many.
 */
int32_t dg_sweep(dg_partition *partition, bool single_moves, dg_sweeper *sweeper);

/* The same, trying every swap and move. */
int32_t dg_sweep_all(dg_partition *partition, bool single_moves, dg_sweeper *sweeper);

#endif
