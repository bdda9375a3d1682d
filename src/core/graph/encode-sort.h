/* Lists of edges, and their order by pair of nodes. */
#ifndef DG_ENCODE_SORT_H
#define DG_ENCODE_SORT_H

#include "sides.h"

/* Loops over edges poll after this many, which take some tens of milliseconds. */
enum { DG_EDGES_PER_POLL = 1 << 20 };

static inline void dg_poll_edges(const dg_context *context, int64_t done, int64_t total) {
  if ((done & (DG_EDGES_PER_POLL - 1)) == DG_EDGES_PER_POLL - 1) {
    dg_poll(context, (double)done / (double)total);
  }
}

/* Asking for a place in memory this many edges before it is needed hides most of the wait. */
enum { DG_LOOK_AHEAD = 16 };

/* One layer, as the user listed it: in any order, with loops and repeats. */
typedef struct {
  int32_t size;
  const int32_t *i, *j; /* [size] counted from 1 */
  const double *value;  /* [size] NaN for an unobserved pair; NULL if every value is 1 */
  bool oriented;        /* whether i -> j and j -> i are separate facts */
} dg_edges;

/* Layers whose rows are numbered in one run. */
typedef struct {
  int32_t count;
  const dg_edges *edges; /* [count] */
  int32_t *first_row;    /* [count + 1] */
} dg_layers;

/* DG_DAMAGED for more than INT32_MAX edges in all. */
dg_status dg_number_rows(dg_context *context, const dg_edges *edges, int32_t count,
                         dg_layers *layers);

static inline int32_t dg_layer_of_row(const dg_layers *layers, int32_t row) {
  int32_t layer = 0;
  for (int32_t count = layers->count; count > 1; count -= count / 2) {
    layer += layers->first_row[layer + count / 2] <= row ? count / 2 : 0;
  }
  return layer;
}

/* An edge under one of its nodes. Both are counted from 0. */
typedef struct {
  int32_t node, other;
  uint32_t tag;
} dg_end;

/* Edges by bucket. A bucket is a run of 2^shift nodes whose edges fit a processor's own cache, so
 * that all further work on them waits for no memory, and needs no other thread. */
typedef struct {
  int32_t buckets, shift;
  int32_t *first; /* [buckets + 1] */
  dg_end *ends;   /* [first[buckets]] */
} dg_filed;

/* The nodes of a bucket, among `n`. */
static inline dg_span dg_bucket_nodes(const dg_filed *filed, int32_t bucket, int32_t n) {
  return (dg_span){bucket << filed->shift,
                   (int32_t)DG_MIN((bucket + INT64_C(1)) << filed->shift, n)};
}

/* Files the edges that are not loops under their node i, in their order and with these `tags`.
 * DG_DAMAGED for a node outside 1..n, here and below. */
dg_status dg_file_edges(dg_context *context, int32_t n, const dg_edges *edges, const int32_t *tags,
                        dg_filed *filed);

/* Files them under their later node, and sorts them by it, then by the earlier, and then by row.
 * The two functions below read their tags. */
dg_status dg_sort_edges(dg_context *context, int32_t n, const dg_layers *layers, dg_filed *sorted);

static inline int32_t dg_end_row(const dg_end *end) {
  return (int32_t)(end->tag >> 1U);
}

/* Whether the edge was listed from the later node to the earlier. */
static inline bool dg_end_is_reversed(const dg_end *end) {
  return end->tag & 1U;
}

static inline bool dg_same_pair(const dg_end *a, const dg_end *b) {
  return a->other == b->other && a->node == b->node;
}

#endif
