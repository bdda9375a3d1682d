/* A read-only view of an encoded graph. Each pair has a code: 0 for "none", up to
 * decorations - 1 for an edge, or a mark that the pair is unobserved. */
#ifndef DG_GRAPH_H
#define DG_GRAPH_H

#include "../support/context.h"

enum {
  DG_DENSE_UNOBSERVED = 255, /* so dense storage holds at most 255 decorations */
  DG_DENSE_MAX_NODES = 65535 /* so that a node's links to one block fit 16 bits */
};

typedef struct {
  int32_t n;
  int32_t decorations; /* "none" included */
  /* The pair space. In a two-mode graph the first `rows` nodes pair only with the others. */
  int32_t rows; /* 0 in a graph of one mode */
  /* [decorations + 1] the code of (j, i) from that of (i, j), or NULL if they are the same. "none"
   * and the unobserved code, `decorations`, are their own mirror images. */
  const int32_t *mirror;
  /* Dense storage; NULL in a sparse graph. */
  const uint8_t *codes; /* [n][n] the code of (i, j) at [i][j]; 0 where there is no pair */
  /* Sparse storage: every pair that is not "none", once in each of its two rows. */
  const int32_t *start; /* [n + 1] offsets of the rows in `node` and `code` */
  const int32_t *node;  /* ascending within a row */
  const int32_t *code;  /* of (row, node); negative for an unobserved pair */
} dg_graph;

/* The pairs of one node that are not "none". Here, as in all counting, an unobserved pair has the
 * code `decorations`: it is one more channel to count. */
typedef struct {
  int32_t size;
  int32_t *node; /* [n] ascending */
  int32_t *code; /* [n] in 1..decorations */
} dg_row;

/* The numbers that the storage holds: a measure of the work of one pass. */
static inline double dg_entries(const dg_graph *graph) {
  return graph->codes != NULL ? (double)graph->n * graph->n : graph->start[graph->n];
}

/* A loop over the nodes that reads each one's row once. */
#define DG_ROWS_FOR(context, graph, clauses)                                                       \
  DG_PARALLEL_FOR_WITH(context,                                                                    \
                       schedule(guided, 64) clauses DG_IF_WORK(context, dg_entries(graph) / 4))

static inline bool dg_is_pair(const dg_graph *graph, int32_t i, int32_t j) {
  return graph->rows > 0 ? (i < graph->rows) != (j < graph->rows) : i != j;
}

static inline int64_t dg_count_pairs(const dg_graph *graph) {
  const int64_t n = graph->n;
  return graph->rows > 0 ? graph->rows * (n - graph->rows) : n * (n - 1) / 2;
}

/* For a code up to `decorations`, or a negative one. */
static inline int32_t dg_mirror_code(const dg_graph *graph, int32_t code) {
  return graph->mirror == NULL || code < 0 ? code : graph->mirror[code];
}

/* `copies` empty rows, or NULL. */
dg_row *dg_new_rows(dg_context *context, const dg_graph *graph, int32_t copies);

void dg_read_row(const dg_graph *graph, int32_t i, dg_row *row);

/* In 0..decorations. */
int32_t dg_pair_code(const dg_graph *graph, int32_t i, int32_t j);

/* The place of (i, j) in sparse rows, or -1 if the pair is "none". Needs dg_row_is_in_bounds(). */
int32_t dg_find_entry(const dg_graph *graph, int32_t i, int32_t j);

static inline bool dg_row_is_in_bounds(const dg_graph *graph, int32_t i, int64_t entries) {
  return graph->start[i] >= 0 && graph->start[i] <= graph->start[i + 1] &&
         graph->start[i + 1] <= entries;
}

/* Whether reading sparse rows of `entries` entries in all stays within bounds, and meets only pairs
 * that exist. */
bool dg_rows_are_valid(const dg_context *context, const dg_graph *graph, int64_t entries);

#endif
