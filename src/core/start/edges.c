#include "edges.h"

static bool is_linked(const dg_graph *graph, const int32_t *linked, int32_t code) {
  return code < graph->decorations &&
         (linked[code] || (graph->mirror != NULL && linked[graph->mirror[code]]));
}

static bool lists_only_links(const dg_context *context, const dg_graph *graph,
                             const int32_t *linked) {
  for (int32_t code = 1; code < graph->decorations; code++) {
    if (!is_linked(graph, linked, code)) {
      return false;
    }
  }
  int32_t signs = 0;
  DG_PARALLEL_FOR_WITH(context, reduction(| : signs))
  for (int32_t entry = 0; entry < graph->start[graph->n]; entry++) {
    signs |= graph->code[entry];
  }
  return signs >= 0;
}

/* Reads each pair from its lower node's row. Without `node` it counts into start[i + 1]; with it,
 * it fills the rows and moves start[i] to the end of row i. */
static int64_t scan_pairs(const dg_context *context, const dg_graph *graph, const int32_t *linked,
                          dg_row *row, int32_t *start, int32_t *node) {
  enum { ROWS_PER_POLL = 4096 };
  int64_t entries = 0;
  for (int32_t i = 0; i < graph->n; i++) {
    dg_read_row(graph, i, row);
    for (int32_t entry = 0; entry < row->size; entry++) {
      const int32_t j = row->node[entry];
      if (j <= i || !is_linked(graph, linked, row->code[entry])) {
        continue;
      }
      entries += 2;
      if (node == NULL) {
        start[i + 1]++;
        start[j + 1]++;
      } else {
        node[start[i]++] = j;
        node[start[j]++] = i;
      }
    }
    if (i % ROWS_PER_POLL == ROWS_PER_POLL - 1) {
      dg_poll(context, 0);
    }
  }
  return entries;
}

bool dg_new_edges(dg_context *context, const dg_graph *graph, const int32_t *linked, bool share,
                  dg_edges *edges) {
  if (share && graph->codes == NULL && lists_only_links(context, graph, linked)) {
    *edges = (dg_edges){dg_node_sides(graph), graph->start, graph->node, NULL};
    return true;
  }
  dg_row *row = dg_new_rows(context, graph, 1);
  int32_t *start = DG_NEW(context, int32_t, (int64_t)graph->n + 2);
  if (row == NULL || start == NULL) {
    return false;
  }
  const int64_t entries = scan_pairs(context, graph, linked, row, start + 1, NULL);
  int32_t *node = entries < INT32_MAX ? DG_NEW(context, int32_t, entries) : NULL;
  if (node == NULL) {
    return false;
  }
  for (int32_t i = 0; i < graph->n; i++) {
    start[i + 2] += start[i + 1];
  }
  scan_pairs(context, graph, linked, row, start + 1, node);
  *edges = (dg_edges){dg_node_sides(graph), start, node, NULL};
  return true;
}
