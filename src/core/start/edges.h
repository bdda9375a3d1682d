/* A graph as the starts that cut it see it: undirected edges, without decorations. */
#ifndef DG_EDGES_H
#define DG_EDGES_H

#include "../graph/sides.h"

typedef struct {
  dg_sides nodes;
  const int32_t *start;  /* [nodes + 1] offsets of the rows in `node` and `weight` */
  const int32_t *node;   /* each edge is in the rows of both its ends */
  const int32_t *weight; /* NULL where every edge has weight 1 */
} dg_edges;

/* The pairs whose code is `linked` in either direction; linked is [decorations]. The copy is
 * symmetric even if the graph is damaged. With `share`, a sparse graph that lists just those pairs
 * lends its own rows. */
bool dg_new_edges(dg_context *context, const dg_graph *graph, const int32_t *linked, bool share,
                  dg_edges *edges);

#endif
