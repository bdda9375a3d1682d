/* Lists of edges, and their order by pair of nodes. */
#ifndef DG_ENCODE_SORT_H
#define DG_ENCODE_SORT_H

#include "graph.h"

/* Loops over edges poll after this many, which take some tens of milliseconds. */
enum { DG_EDGES_PER_POLL = 1 << 20 };

static inline void dg_poll_edges(const dg_context *context, int64_t done, int64_t total) {
  if ((done & (DG_EDGES_PER_POLL - 1)) == DG_EDGES_PER_POLL - 1) {
    dg_poll(context, (double)done / (double)total);
  }
}

/* Filing edges under their nodes writes all over memory. Asking for a place this many edges before
 * it is written hides most of the wait. */
enum { DG_LOOK_AHEAD = 16 };

/* One layer, as the user listed it: in any order, with loops and repeats. */
typedef struct {
  int32_t size;
  const int32_t *i, *j; /* [size] counted from 1 */
  const double *value;  /* [size] NaN for an unobserved pair; NULL if every value is 1 */
  bool oriented;        /* whether i -> j and j -> i are separate facts */
} dg_edges;

/* The edges that are not loops, filed under their later node. A node's keys ascend: by the earlier
 * node, and then by row, where the rows of all the layers are numbered in one run. */
typedef struct {
  int32_t *start; /* [n + 1] */
  uint64_t *key;  /* [start[n]] */
} dg_sorted_edges;

static inline int32_t dg_key_node(uint64_t key) {
  return (int32_t)(key >> 32);
}

static inline int32_t dg_key_row(uint64_t key) {
  return (int32_t)((key & UINT32_MAX) >> 1);
}

/* Whether the edge was listed from the later node to the earlier. */
static inline bool dg_key_is_reversed(uint64_t key) {
  return key & 1;
}

/* DG_DAMAGED for a node outside 1..n, or more than INT32_MAX edges in all. */
dg_status dg_sort_edges(dg_context *context, int32_t n, const dg_edges *layers, int32_t count,
                        dg_sorted_edges *sorted);

#endif
