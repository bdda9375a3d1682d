/* A start that cuts few edges. */
#ifndef DG_START_METIS_H
#define DG_START_METIS_H

#include "../graph/graph.h"

/* labels[n] in 0..k - 1, with sizes that differ by at most one. linked[decorations] says which
 * decorations are edges. Call it from the main thread only: METIS uses rand() and traps signals. */
dg_status dg_metis_start(dg_context *context, const dg_graph *graph, const int32_t *linked,
                         int32_t k, int32_t seed, int32_t *labels);

#endif
