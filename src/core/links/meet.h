/* What random walks say of a pair: how likely those from its two ends are to meet. */
#ifndef DG_MEET_H
#define DG_MEET_H

#include "walk.h"

enum { DG_END_COLUMNS = 5 };

static inline int32_t dg_meeting_columns(int32_t steps) {
  return 2 * steps - 1 + 2 * DG_END_COLUMNS;
}

/* The walk from i follows `plan`, and that from j takes its two sets of links in the other order.
 * Neither sees the links between i and j. With <a, b> the sum over nodes of mass after a steps x
 * mass after b steps / degree, `result` is [columns][pairs]:
 *   for each length 2..2 steps   <a, b> between the walks, where a + b is the length and a and b
 *                                differ by at most 1. Undirected, that is the probability of
 *                                walking from i to j, over j's degree.
 *   for i, and then for j        <1, 1>, <1, 2>, <2, 2> and <steps, steps> of its walk with itself,
 *                                and its neighbours' mean degree
 * `plan` has at least 2 steps. */
dg_status dg_meet_walks(dg_context *context, const dg_walk_plan *plan, const dg_link_pairs *pairs,
                        double *result);

/* For each node, the `count` nodes outside its row that get most mass at the plan's last step.
 * `partner` and `mass` are [n][count], and a place that is left over has the node itself and 0. */
dg_status dg_nearest_by_walk(dg_context *context, const dg_walk_plan *plan, int32_t count,
                             int32_t *partner, double *mass);

#endif
