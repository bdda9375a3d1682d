#include "graph.h"

dg_row *dg_new_rows(dg_context *context, const dg_graph *graph, int32_t copies) {
  dg_row *rows = DG_NEW(context, dg_row, copies);
  for (int32_t copy = 0; rows != NULL && copy < copies; copy++) {
    rows[copy].node = DG_NEW(context, int32_t, graph->n);
    rows[copy].code = DG_NEW(context, int32_t, graph->n);
    if (rows[copy].node == NULL || rows[copy].code == NULL) {
      return NULL;
    }
  }
  return rows;
}

void dg_read_row(const dg_graph *graph, int32_t i, dg_row *row) {
  const int32_t n = graph->n;
  const int32_t unobserved = graph->decorations;
  int32_t *restrict node = row->node;
  int32_t *restrict code = row->code;
  int32_t size = 0;
  if (graph->codes != NULL) {
    const uint8_t *codes = graph->codes + (int64_t)i * n;
    for (int32_t j = 0; j < n; j++) {
      node[size] = j;
      code[size] = DG_MIN(codes[j], unobserved);
      size += codes[j] != 0;
    }
  } else {
    for (int32_t entry = graph->start[i]; entry < graph->start[i + 1]; entry++, size++) {
      node[size] = graph->node[entry];
      code[size] = graph->code[entry] < 0 ? unobserved : graph->code[entry];
    }
  }
  row->size = size;
}

int32_t dg_find_entry(const dg_graph *graph, int32_t i, int32_t j) {
  int32_t low = graph->start[i];
  int32_t high = graph->start[i + 1];
  while (low < high) {
    const int32_t middle = low + (high - low) / 2;
    if (graph->node[middle] < j) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low < graph->start[i + 1] && graph->node[low] == j ? low : -1;
}

int32_t dg_pair_code(const dg_graph *graph, int32_t i, int32_t j) {
  if (graph->codes != NULL) {
    return DG_MIN(graph->codes[(int64_t)i * graph->n + j], graph->decorations);
  }
  const int32_t entry = dg_find_entry(graph, i, j);
  if (entry < 0) {
    return 0;
  }
  return graph->code[entry] < 0 ? graph->decorations : graph->code[entry];
}

static inline bool row_is_valid(const dg_graph *graph, int32_t i) {
  int32_t previous = i < graph->rows ? graph->rows - 1 : -1;
  const int32_t end = graph->rows > 0 && i >= graph->rows ? graph->rows : graph->n;
  /* Ascending nodes need only their last to be below `end`, and faults are too rare to stop for. */
  int32_t faults = 0;
  for (int32_t entry = graph->start[i]; entry < graph->start[i + 1]; entry++) {
    const int32_t j = graph->node[entry];
    const int32_t code = graph->code[entry];
    faults |= (j <= previous) | (j == i) | (code == 0) | (code >= graph->decorations);
    previous = j;
  }
  return faults == 0 && previous < end;
}

bool dg_rows_are_valid(const dg_context *context, const dg_graph *graph, int64_t entries) {
  /* The offsets come first: rows that overlap could take any time to read. */
  int32_t faults = graph->start[0] != 0 || graph->start[graph->n] != entries;
  DG_OMP(simd reduction(| : faults))
  for (int32_t i = 0; i < graph->n; i++) {
    faults |= graph->start[i] > graph->start[i + 1];
  }
  if (faults != 0) {
    return false;
  }
  DG_ROWS_FOR(context, graph, reduction(| : faults))
  for (int32_t i = 0; i < graph->n; i++) {
    faults |= !row_is_valid(graph, i);
  }
  return faults == 0;
}
