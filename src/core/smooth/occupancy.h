/* Which cell of the grid each node is in, and the pairs between the cells. */
#ifndef DG_OCCUPANCY_H
#define DG_OCCUPANCY_H

#include "../graph/graph.h"
#include "surface.h"

enum { DG_UNPLACED = -1 };

typedef struct {
  const dg_graph *graph;
  const dg_surface *surface;
  int32_t *cell;       /* [n] or DG_UNPLACED, which leaves the node's pairs out */
  const bool *is_held; /* [n] nodes that sweeps leave where they are, or NULL */
  float *belief;       /* [n][cells] the sum of each node's posteriors over the kept sweeps */
  float *counts;       /* [b][classes + 1][a] see dg_count_cells() */
  /* For a node that is a pair's first end, and in a two-mode graph for a column node:
   * [other's cell][classes + 1][own cell] the log-probability of "none", each other class's less
   * that, and minus the first, for an unobserved pair. */
  float *logs[2];
  /* Working memory. */
  int32_t *kind[2]; /* [any code] the row in `logs` of a code, seen from each end */
  int32_t *listed;  /* [n] each node's pairs that are not "none" */
  int32_t *next;    /* [n] */
  int32_t *sorted;  /* [n] */
  float *evidence;  /* [n] */
  dg_row *rows;     /* [threads] */
  int32_t *tally;   /* [threads][2][cells][classes + 1] */
  float *factor;    /* [threads][cells][classes + 1] */
} dg_positions;

/* The caller then sets `cell`. */
bool dg_new_positions(dg_context *context, const dg_graph *graph, const dg_surface *surface,
                      dg_positions *positions);

/* The pieces that a pass over the graph is cut into, with a poll after each. */
static inline int32_t dg_count_runs(const dg_graph *graph) {
  return (int32_t)((dg_entries(graph) + 32.0 * graph->n) / 2e7) + 1;
}

static inline int64_t dg_table_rows(const dg_surface *surface) {
  return (int64_t)surface->cells * (surface->classes + 1);
}

/* The placed nodes[DG_MAX_CELLS] in each cell, among first..last - 1. */
void dg_count_nodes(const dg_positions *self, int32_t first, int32_t last, float *nodes);

/* Adds 1 to tally[cell x cell_step + kind x kind_step] for each of node i's pairs with a placed
 * node. What it adds for the kind "none" has no meaning. */
void dg_tally_pairs(const dg_positions *self, int32_t i, int32_t end, int32_t cell_step,
                    int32_t kind_step, int32_t *restrict tally);

/* Sets `counts`: between each two cells, the pairs of each class and then all observed pairs. In a
 * graph of one mode, a pair counts a half in each of its orientations. */
void dg_count_cells(const dg_context *context, dg_positions *positions, double done);

#endif
