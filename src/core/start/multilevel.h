/* A start that cuts few edges, in time that follows the edges. */
#ifndef DG_MULTILEVEL_H
#define DG_MULTILEVEL_H

#include "../graph/sides.h"

/* labels[n], in equal blocks as from dg_balance(). linked[decorations] says which decorations are
 * edges. community[n] gets the clusters that the blocks were cut from. They have any size, hold the
 * nodes of both sides, and are numbered from 0 so that linked ones are close. */
dg_status dg_multilevel_start(dg_context *context, const dg_graph *graph, const int32_t *linked,
                              dg_sides blocks, int32_t seed, int32_t *labels, int32_t *community);

#endif
