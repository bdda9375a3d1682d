/* A start that cuts few edges. */
#ifndef DG_START_METIS_H
#define DG_START_METIS_H

#include "../graph/sides.h"

/* labels[n], in equal blocks as from dg_balance(). linked[decorations] says which
 * decorations are edges. Call it from the main thread only: METIS uses rand() and traps signals. */
dg_status dg_metis_start(dg_context *context, const dg_graph *graph, const int32_t *linked,
                         dg_sides blocks, int32_t seed, int32_t *labels);

#endif
