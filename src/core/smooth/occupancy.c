#include "occupancy.h"

#include <string.h>

bool dg_new_positions(dg_context *context, const dg_graph *graph, const dg_surface *surface,
                      dg_positions *positions) {
  const int64_t rows = dg_table_rows(surface);
  const int32_t codes = DG_MAX(graph->decorations, DG_DENSE_UNOBSERVED) + 1;
  dg_positions self = {.graph = graph, .surface = surface};
  self.cell = DG_NEW(context, int32_t, graph->n);
  self.belief = DG_NEW(context, float, (int64_t)graph->n * surface->cells);
  self.counts = DG_NEW(context, float, rows * surface->cells);
  for (int32_t end = 0; end < 2; end++) {
    self.logs[end] = DG_NEW(context, float, end == 0 || graph->rows ? rows * surface->cells : 0);
    self.kind[end] = DG_NEW(context, int32_t, codes);
  }
  self.listed = DG_NEW(context, int32_t, graph->n);
  self.next = DG_NEW(context, int32_t, graph->n);
  self.sorted = DG_NEW(context, int32_t, graph->n);
  self.evidence = DG_NEW(context, float, graph->n);
  self.rows = dg_new_rows(context, graph, context->threads);
  self.tally = DG_NEW(context, int32_t, 2 * rows * context->threads);
  self.factor = DG_NEW(context, float, rows * context->threads);
  if (!(self.cell && self.belief && self.counts && self.logs[0] && self.logs[1] && self.kind[0] &&
        self.kind[1] && self.listed && self.next && self.sorted && self.evidence && self.rows &&
        self.tally && self.factor)) {
    return false;
  }
  for (int32_t code = 0; code < codes; code++) {
    const bool observed = code < graph->decorations;
    self.kind[0][code] = observed ? surface->class_of[code] : surface->classes;
    self.kind[1][code] = observed ? surface->mirror[surface->class_of[code]] : surface->classes;
  }
  for (int32_t i = 0; i < graph->n; i++) {
    dg_read_row(graph, i, self.rows);
    self.listed[i] = self.rows->size;
    if (i % 4096 == 4095) {
      dg_poll(context, 0);
    }
  }
  *positions = self;
  return true;
}

void dg_count_nodes(const dg_positions *self, int32_t first, int32_t last, float *nodes) {
  memset(nodes, 0, DG_MAX_CELLS * sizeof(float));
  for (int32_t i = first; i < last; i++) {
    if (self->cell[i] != DG_UNPLACED) {
      nodes[self->cell[i]]++;
    }
  }
}

void dg_tally_pairs(const dg_positions *self, int32_t i, int32_t end, int32_t cell_step,
                    int32_t kind_step, int32_t *restrict tally) {
  const dg_graph *graph = self->graph;
  const int32_t *restrict cell = self->cell;
  const int32_t *restrict kind = self->kind[end];
  if (graph->codes != NULL) {
    const uint8_t *codes = graph->codes + (int64_t)i * graph->n;
    const int32_t last = i < graph->rows || graph->rows == 0 ? graph->n : graph->rows;
    for (int32_t j = i < graph->rows ? graph->rows : 0; j < last; j++) {
      if (cell[j] != DG_UNPLACED) {
        tally[cell[j] * cell_step + kind[codes[j]] * kind_step]++;
      }
    }
    return;
  }
  dg_row row = self->rows[dg_thread()];
  dg_read_row(graph, i, &row);
  for (int32_t entry = 0; entry < row.size; entry++) {
    if (cell[row.node[entry]] != DG_UNPLACED) {
      tally[cell[row.node[entry]] * cell_step + kind[row.code[entry]] * kind_step]++;
    }
  }
}

/* The row of `counts` for the second ends in cell b, which are `members`. */
static void count_row(const dg_positions *self, int32_t b, const int32_t *members, int32_t size,
                      const float *nodes) {
  const int32_t cells = self->surface->cells;
  const int32_t classes = self->surface->classes;
  const int64_t rows = dg_table_rows(self->surface);
  const bool one_mode = self->graph->rows == 0;
  int32_t *tally = self->tally + (2 * dg_thread() + 1) * rows;
  for (int32_t member = 0; member < size; member++) {
    dg_tally_pairs(self, members[member], 1, 1, cells, tally);
  }
  const float share = one_mode ? 0.5F : 1;
  float *counts = self->counts + b * rows;
  DG_SIMD
  for (int64_t at = 0; at < rows; at++) {
    counts[at] = share * (float)tally[at];
  }
  memset(tally, 0, rows * sizeof(int32_t));
  float *pairs = counts + (int64_t)classes * cells;
  for (int32_t a = 0; a < cells; a++) {
    const float possible = share * (float)size * (nodes[a] - (float)(one_mode && a == b));
    pairs[a] = DG_MAX(possible - pairs[a], 0);
    counts[a] = pairs[a];
  }
  for (int32_t l = 1; l < classes; l++) {
    DG_SIMD
    for (int32_t a = 0; a < cells; a++) {
      counts[a] -= counts[l * cells + a];
    }
  }
}

void dg_count_cells(const dg_context *context, dg_positions *positions, double done) {
  const dg_graph *graph = positions->graph;
  const int32_t cells = positions->surface->cells;
  float nodes[DG_MAX_CELLS];
  int32_t ends[DG_MAX_CELLS + 1] = {0};
  dg_count_nodes(positions, graph->rows, graph->n, nodes);
  for (int32_t b = 1; b < cells; b++) {
    ends[b + 1] = ends[b] + (int32_t)nodes[b - 1];
  }
  for (int32_t j = graph->rows; j < graph->n; j++) {
    positions->sorted[ends[positions->cell[j] + 1]++] = j;
  }
  dg_count_nodes(positions, 0, graph->rows > 0 ? graph->rows : graph->n, nodes);
  const int32_t run = DG_MAX(cells / dg_count_runs(graph), context->threads);
  for (int32_t first = 0; first < cells; first += run) {
    DG_PARALLEL_FOR_WORK(context, dg_entries(graph))
    for (int32_t b = first; b < DG_MIN(first + run, cells); b++) {
      count_row(positions, b, positions->sorted + ends[b], ends[b + 1] - ends[b], nodes);
    }
    dg_poll(context, done);
  }
}
