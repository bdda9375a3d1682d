/* Nested partitions through a given one: its groups are split once, the halves are rejoined one by
 * one, and the groups then merge until each side has one. No node changes its group on the way. */
#ifndef DG_TREE_H
#define DG_TREE_H

#include "chain.h"

typedef struct {
  int32_t *finest;         /* [n] the labels before any merge */
  dg_history merges;       /* with room for the capacity of the chain */
  double *log_probability; /* [capacity] after 0, 1, ... merges; see dg_fit_priors() */
} dg_tree;

/* Of the first start. Without room for the halves, the start itself is the finest partition. */
dg_status dg_grow_tree(dg_context *context, const dg_starts *starts, dg_tree *tree);

#endif
