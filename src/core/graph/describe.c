#include "describe.h"

enum { NODES_PER_POLL = 256 };

static void add_node(const dg_raster *raster, const dg_row *row, int32_t i, double *sums) {
  const int64_t channels = raster->channels;
  double *strip = sums + (int64_t)raster->pixel[i] * raster->size * channels;
  for (int32_t entry = 0; entry < row->size && row->node[entry] < i; entry++) {
    double *sum = strip + raster->pixel[row->node[entry]] * channels;
    const double *value = raster->values + (row->code[entry] - 1) * channels;
    for (int64_t channel = 0; channel < channels; channel++) {
      sum[channel] += value[channel];
    }
  }
}

dg_status dg_sum_pixels(dg_context *context, const dg_graph *graph, const dg_raster *raster,
                        double *sums) {
  dg_row *row = dg_new_rows(context, graph, 1);
  if (row == NULL) {
    return DG_NO_MEMORY;
  }
  for (int32_t i = 0; i < graph->n; i++) {
    dg_read_row(graph, i, row);
    add_node(raster, row, i, sums);
    if (i % NODES_PER_POLL == 0) {
      dg_poll(context, (double)i / graph->n);
    }
  }
  return DG_OK;
}

/* The first entry of a row whose node comes after the row's own. */
static int32_t first_later(const dg_graph *graph, int32_t i) {
  int32_t entry = graph->start[i + 1];
  while (entry > graph->start[i] && graph->node[entry - 1] > i) {
    entry--;
  }
  return entry;
}

/* Each triangle i < j < l is found once, from i, as a later neighbour l that i and j share. */
dg_status dg_count_triangles(dg_context *context, const dg_graph *graph, double *triangles) {
  int32_t *marked_by = DG_NEW(context, int32_t, graph->n); /* i + 1 */
  if (marked_by == NULL) {
    return DG_NO_MEMORY;
  }
  const int32_t *start = graph->start;
  const int32_t *node = graph->node;
  for (int32_t i = 0; i < graph->n; i++) {
    const int32_t first = first_later(graph, i);
    for (int32_t entry = first; entry < start[i + 1]; entry++) {
      marked_by[node[entry]] = i + 1;
    }
    for (int32_t entry = first; entry < start[i + 1]; entry++) {
      const int32_t j = node[entry];
      int32_t shared = 0;
      for (int32_t last = start[j + 1] - 1; last >= start[j] && node[last] > j; last--) {
        const int32_t closes = marked_by[node[last]] == i + 1;
        triangles[node[last]] += closes;
        shared += closes;
      }
      triangles[i] += shared;
      triangles[j] += shared;
    }
    if (i % NODES_PER_POLL == 0) {
      dg_poll(context, (double)i / graph->n);
    }
  }
  return DG_OK;
}
