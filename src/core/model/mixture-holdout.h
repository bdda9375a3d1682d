/* Holding out a sparse graph's edges. */
#ifndef DG_MIXTURE_HOLDOUT_H
#define DG_MIXTURE_HOLDOUT_H

#include "../graph/graph.h"

typedef struct {
  int32_t size;
  int32_t *i, *j, *code; /* [size] the edges, with i < j */
} dg_taken;

typedef struct {
  int32_t *start;       /* [n + 1] */
  int32_t *node, *code; /* [the graph's entries - 2 size] */
} dg_rest;

/* Takes `taken->size` edges of a sparse graph uniformly at random, and writes the rows that are
 * left. Gives DG_DAMAGED if the graph has fewer edges, or lists one in only one of its rows. */
dg_status dg_take_edges(dg_context *context, const dg_graph *graph, uint64_t seed, dg_taken *taken,
                        dg_rest *rest);

#endif
