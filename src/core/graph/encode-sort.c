#include "encode-sort.h"

#include <string.h>

/* Adds each edge to the count of its earlier node and of its later one, both held one place on. */
static bool count_ends(const dg_context *context, int32_t n, const dg_edges *edges,
                       int32_t *earlier, int32_t *later) {
  for (int32_t edge = 0; edge < edges->size; edge++) {
    const int32_t low = DG_MIN(edges->i[edge], edges->j[edge]);
    const int32_t high = DG_MAX(edges->i[edge], edges->j[edge]);
    if (low < 1 || high > n) {
      return false;
    }
    earlier[low] += low != high;
    later[high] += low != high;
    dg_poll_edges(context, edge, edges->size);
  }
  return true;
}

static void file_by_earlier(const dg_context *context, const dg_edges *edges, uint64_t first_row,
                            int32_t *next, uint64_t *filed) {
  for (int32_t edge = 0; edge < edges->size; edge++) {
    if (edge < edges->size - 2 * DG_LOOK_AHEAD) {
      const int32_t soon = edge + DG_LOOK_AHEAD;
      const int32_t later = soon + DG_LOOK_AHEAD;
      __builtin_prefetch(next + DG_MIN(edges->i[later], edges->j[later]) - 1);
      __builtin_prefetch(filed + next[DG_MIN(edges->i[soon], edges->j[soon]) - 1], 1);
    }
    const int32_t i = edges->i[edge] - 1;
    const int32_t j = edges->j[edge] - 1;
    if (i != j) {
      filed[next[DG_MIN(i, j)]++] =
          (uint64_t)DG_MAX(i, j) << 32 | (first_row + edge) << 1 | (i > j);
    }
    dg_poll_edges(context, edge, edges->size);
  }
}

/* Two stable counting sorts, by the earlier node and then by the later. No two edges are compared,
 * so a hub costs no more than its edges. */
dg_status dg_sort_edges(dg_context *context, int32_t n, const dg_edges *layers, int32_t count,
                        dg_sorted_edges *sorted) {
  int64_t total = 0;
  for (int32_t t = 0; t < count; t++) {
    total += layers[t].size;
  }
  if (total > INT32_MAX) {
    return DG_DAMAGED;
  }
  int32_t *start = sorted->start = DG_NEW(context, int32_t, (int64_t)n + 1);
  uint64_t *key = sorted->key = DG_NEW(context, uint64_t, total);
  const dg_allocation *mark = context->newest;
  int32_t *earlier = DG_NEW(context, int32_t, (int64_t)n + 1);
  int32_t *next = DG_NEW(context, int32_t, n);
  uint64_t *filed = DG_NEW(context, uint64_t, total);
  if (start == NULL || key == NULL || earlier == NULL || next == NULL || filed == NULL) {
    return DG_NO_MEMORY;
  }
  for (int32_t t = 0; t < count; t++) {
    if (!count_ends(context, n, layers + t, earlier, start)) {
      return DG_DAMAGED;
    }
  }
  for (int32_t node = 0; node < n; node++) {
    earlier[node + 1] += earlier[node];
    start[node + 1] += start[node];
  }
  memcpy(next, earlier, (size_t)n * sizeof(int32_t));
  uint64_t first_row = 0;
  for (int32_t t = 0; t < count; t++) {
    file_by_earlier(context, layers + t, first_row, next, filed);
    first_row += layers[t].size;
  }
  memcpy(next, start, (size_t)n * sizeof(int32_t));
  for (int32_t node = 0; node < n; node++) {
    for (int32_t at = earlier[node]; at < earlier[node + 1]; at++) {
      if (at < earlier[n] - 2 * DG_LOOK_AHEAD) {
        const uint64_t *soon = filed + at + DG_LOOK_AHEAD;
        __builtin_prefetch(next + dg_key_node(soon[DG_LOOK_AHEAD]));
        __builtin_prefetch(key + next[dg_key_node(*soon)], 1);
      }
      key[next[dg_key_node(filed[at])]++] = (uint64_t)node << 32 | (filed[at] & UINT32_MAX);
      dg_poll_edges(context, at, total);
    }
  }
  dg_release(context, mark);
  return DG_OK;
}
