/* The exact effect of swapping two nodes, or of moving one. */
#ifndef DG_EXCHANGE_H
#define DG_EXCHANGE_H

#include "profile.h"

typedef struct {
  dg_profile difference;
  dg_totals *source; /* [k] the change in the totals of the source block with each block */
  dg_totals *target; /* [k] the same for the target block */
  /* The links to the two blocks themselves, which change three cells between them. */
  int32_t *inner;   /* [channels][2] the difference in links to the source and to the target */
  int32_t *listed;  /* [channels] the channels where that may not be 0, with their mirror images */
  bool *is_listed;  /* [channels] */
  int32_t channels; /* in the list */
} dg_exchange;

bool dg_new_exchange(dg_context *context, const dg_objective *objective, dg_exchange *exchange);

/* Moves `node` to block `target`, and `partner` from there to the node's block, if that raises the
 * score. A `partner` of -1 makes it a single move. Returns whether it was done. */
bool dg_try_exchange(dg_partition *partition, dg_exchange *exchange, int32_t node, int32_t target,
                     int32_t partner);

#endif
