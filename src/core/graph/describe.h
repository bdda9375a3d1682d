/* Summaries of a graph that its pictures draw. */
#ifndef DG_DESCRIBE_H
#define DG_DESCRIBE_H

#include "graph.h"

typedef struct {
  int32_t size; /* pixels along a side */
  int32_t channels;
  const int32_t *pixel; /* [n] of each node */
  const double *values; /* [decorations][channels] of the codes from 1, "unobserved" last */
} dg_raster;

/* Adds the values of each pair i > j that is not "none" to sums[pixel i][pixel j][channels]. */
dg_status dg_sum_pixels(dg_context *context, const dg_graph *graph, const dg_raster *raster,
                        double *sums);

/* Adds each node's triangles to triangles[n]. The graph is sparse, and every pair that it lists
 * counts as an edge. With the nodes in ascending order of degree, m edges take O(m^1.5) time. */
dg_status dg_count_triangles(dg_context *context, const dg_graph *graph, double *triangles);

#endif
