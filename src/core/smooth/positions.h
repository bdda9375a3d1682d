/* The nodes' positions given the surface. A node's log-likelihood over the grid is a sum of rows of
 * a table: what it would be with no edge at all, plus a row for each pair that is not "none". So a
 * sweep costs in proportion to the edges. */
#ifndef DG_POSITIONS_H
#define DG_POSITIONS_H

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
  int32_t *kind[2];   /* [any code] the row in `logs` of a code, seen from each end */
  int32_t *listed;    /* [n] each node's pairs that are not "none" */
  int32_t *next;      /* [n] */
  int32_t *sorted;    /* [n] */
  float *evidence;    /* [n] */
  dg_row *rows;       /* [threads] */
  int32_t *tally;     /* [threads][2][cells][classes + 1] */
  float *factor;      /* [threads][cells][classes + 1] */
} dg_positions;

/* The caller then sets `cell`. */
bool dg_new_positions(dg_context *context, const dg_graph *graph, const dg_surface *surface,
                      dg_positions *positions);

/* Sets `logs` from values[channels][b][a]. */
void dg_set_logs(const dg_context *context, dg_positions *positions, const float *values);

/* Draws every node's cell, and with `keep` adds its posterior to `belief`. Returns the expected
 * log-likelihood, less the divergence of the nodes' posteriors from their prior. */
double dg_sweep_positions(const dg_context *context, dg_positions *positions, bool keep,
                          uint64_t *state, double done);

/* Sets `counts`: between each two cells, the pairs of each class and then all observed pairs. In a
 * graph of one mode, a pair counts a half in each of its orientations. */
void dg_count_cells(const dg_context *context, dg_positions *positions, double done);

/* `belief` as bytes[n][cells], each the root of a probability on a scale where the node's highest
 * is 255. Held nodes are left as they are. */
void dg_pack_beliefs(const dg_positions *positions, uint8_t *bytes);

#endif
