#include "positions.h"

#include <math.h>
#include <string.h>

#include "../support/elementary.h"
#include "../support/random.h"

/* Nodes move a batch at a time, each seeing the others of its batch where they were, so that
 * threads cannot change the result. With many batches, few of a node's neighbours move with it. */
enum { LEAST_BATCHES = 8 };

DG_INLINE void take_logs(float *restrict row, int64_t classes, int64_t cells) {
  DG_SIMD
  for (int64_t at = 0; at < classes * cells; at++) {
    row[at] = dg_log(row[at] + 1e-30F);
  }
  memset(row + classes * cells, 0, cells * sizeof(float));
  for (int64_t l = 1; l <= classes; l++) {
    DG_SIMD
    for (int64_t a = 0; a < cells; a++) {
      row[l * cells + a] -= row[a];
    }
  }
}

DG_WIDE static void take_logs_wide(float *row, int64_t classes, int64_t cells) {
  take_logs(row, classes, cells);
}

void dg_set_logs(const dg_context *context, dg_positions *positions, const float *values) {
  const dg_surface *surface = positions->surface;
  const int64_t cells = surface->cells;
  const int64_t stride = dg_table_rows(surface);
  DG_PARALLEL_FOR_WORK(context, (double)(stride * cells))
  for (int32_t b = 0; b < cells; b++) {
    float *row = positions->logs[0] + b * stride;
    dg_link_row(surface, values, b, row, NULL, NULL);
    if (surface->wide) {
      take_logs_wide(row, surface->classes, cells);
    } else {
      take_logs(row, surface->classes, cells);
    }
  }
  if (positions->graph->rows == 0) {
    return;
  }
  DG_PARALLEL_FOR_WORK(context, (double)(stride * cells))
  for (int64_t a = 0; a < cells; a++) {
    for (int64_t at = 0; at < stride; at += cells) {
      for (int64_t b = 0; b < cells; b++) {
        positions->logs[1][a * stride + at + b] = positions->logs[0][b * stride + at + a];
      }
    }
  }
}

/* The rows of `logs` that node i's pairs add. A node with many pairs tallies them first. */
static int32_t list_terms(const dg_positions *self, int32_t i, int32_t end, int32_t *index,
                          float *factor) {
  const int32_t kinds = self->surface->classes + 1;
  const int32_t rows = self->surface->cells * kinds;
  int32_t size = 0;
  if (8 * (int64_t)self->listed[i] < rows) {
    dg_row row = self->rows[dg_thread()];
    dg_read_row(self->graph, i, &row);
    for (int32_t entry = 0; entry < row.size; entry++) {
      const int32_t cell = self->cell[row.node[entry]];
      index[size] = cell * kinds + self->kind[end][row.code[entry]];
      factor[size] = 1;
      size += cell != DG_UNPLACED;
    }
    return size;
  }
  int32_t *tally = index + rows;
  dg_tally_pairs(self, i, end, kinds, 1, tally);
  for (int32_t none = 0; none < rows; none += kinds) {
    for (int32_t at = none + 1; at < none + kinds; at++) {
      index[size] = at;
      factor[size] = (float)tally[at];
      size += tally[at] != 0;
    }
  }
  memset(tally, 0, rows * sizeof(int32_t));
  return size;
}

/* Draws a lane and then a cell in it, which takes far fewer steps than a walk over the cells. */
static int32_t draw_cell(const float *mass, int32_t cells, const float *lanes, float left) {
  int32_t cell = 0;
  for (; cell < DG_LANES - 1 && left >= lanes[cell]; cell++) {
    left -= lanes[cell];
  }
  for (; cell + DG_LANES < cells && left >= mass[cell]; cell += DG_LANES) {
    left -= mass[cell];
  }
  return cell;
}

/* `score` is the node's log-likelihood over the cells, plus its log prior. Every pair is in two
 * nodes' scores, so the evidence takes half of the first and all of the second. */
DG_INLINE void move_node(const dg_positions *self, int32_t i, const float *restrict score,
                         bool keep, float uniform) {
  const int32_t cells = self->surface->cells;
  float tops[DG_LANES];
  memcpy(tops, score, sizeof(tops));
  for (int32_t a = DG_LANES; a < cells; a += DG_LANES) {
    DG_SIMD
    for (int32_t lane = 0; lane < DG_LANES; lane++) {
      tops[lane] = DG_MAX(score[a + lane], tops[lane]);
    }
  }
  const float top = tops[dg_highest(tops, DG_LANES)];
  float mass[DG_MAX_CELLS];
  DG_SIMD
  for (int32_t a = 0; a < cells; a++) {
    mass[a] = dg_exp(score[a] - top);
  }
  dg_lanes totals = {0};
  dg_lanes scores = {0};
  for (int32_t a = 0; a < cells; a += DG_LANES) {
    totals += *(const dg_lanes *)(mass + a);
    scores += *(const dg_lanes *)(mass + a) * (*(const dg_lanes *)(score + a) - top);
  }
  float lanes[DG_LANES];
  float total = 0;
  float mean = 0;
  for (int32_t lane = 0; lane < DG_LANES; lane++) {
    lanes[lane] = totals[lane];
    total += totals[lane];
    mean += scores[lane];
  }
  self->next[i] = draw_cell(mass, cells, lanes, uniform * total);
  const int32_t side = self->graph->rows > 0 && i >= self->graph->rows;
  const float prior = (float)self->surface->crowd[side * cells + self->next[i]];
  self->evidence[i] = dg_log(total) + (top - mean / total + prior) / 2;
  if (keep) {
    float *restrict belief = self->belief + (int64_t)i * cells;
    const float scale = 1 / total;
    DG_SIMD
    for (int32_t a = 0; a < cells; a++) {
      belief[a] += scale * mass[a];
    }
  }
}

DG_WIDE static void move_node_wide(const dg_positions *self, int32_t i, const float *score,
                                   bool keep, float uniform) {
  move_node(self, i, score, keep, uniform);
}

/* `empty` is the score of a node with no edge to any placed node of the other side. */
static void visit_node(const dg_positions *self, int32_t i, int32_t end, const float *empty,
                       bool keep, uint64_t seed) {
  const dg_surface *surface = self->surface;
  const int32_t cells = surface->cells;
  int32_t *index = self->tally + 2 * dg_table_rows(surface) * dg_thread();
  float *factor = self->factor + dg_table_rows(surface) * dg_thread();
  int32_t size = list_terms(self, i, end, index, factor);
  if (self->graph->rows == 0 && self->cell[i] != DG_UNPLACED) {
    /* The node's pair with itself is as good as unobserved. */
    index[size] = self->cell[i] * (surface->classes + 1) + surface->classes;
    factor[size++] = 1;
  }
  float score[DG_MAX_CELLS];
  dg_combine_rows(surface->wide, self->logs[end], cells, index, factor, size, score);
  DG_SIMD
  for (int32_t a = 0; a < cells; a++) {
    score[a] += empty[a];
  }
  uint64_t state = seed + ((uint64_t)i << 32U);
  const float uniform = (float)(dg_uniform(&state) * 0.999999);
  if (surface->wide) {
    move_node_wide(self, i, score, keep, uniform);
  } else {
    move_node(self, i, score, keep, uniform);
  }
}

static bool moves(const dg_positions *self, int32_t i) {
  return self->is_held == NULL || !self->is_held[i];
}

/* Moves the nodes that are the `end` of their pairs: in a graph of one mode, all are the first. */
static void sweep_side(const dg_context *context, dg_positions *self, int32_t end, bool keep,
                       uint64_t seed, double done) {
  const dg_graph *graph = self->graph;
  const dg_surface *surface = self->surface;
  const int32_t first = end * graph->rows;
  const int32_t last = end == 0 && graph->rows > 0 ? graph->rows : graph->n;
  const int32_t run = graph->n / dg_count_runs(graph) + 1;
  int32_t none[DG_MAX_CELLS];
  float nodes[DG_MAX_CELLS];
  float empty[DG_MAX_CELLS];
  for (int32_t b = 0; b < surface->cells; b++) {
    none[b] = b * (surface->classes + 1);
  }
  dg_count_nodes(self, end == 0 ? graph->rows : 0, end == 0 ? graph->n : graph->rows, nodes);
  /* The nodes of one side share no pair, so they need no batches. */
  const int32_t batches = graph->rows > 0 ? 1 : LEAST_BATCHES;
  const double work = (dg_entries(graph) * 4 + (double)graph->n * surface->cells) / batches;
  (void)work; /* without OpenMP */
  for (int32_t batch = 0; batch < batches; batch++) {
    dg_combine_rows(surface->wide, self->logs[end], surface->cells, none, nodes, surface->cells,
                    empty);
    for (int32_t a = 0; a < surface->cells; a++) {
      empty[a] += (float)surface->crowd[end * surface->cells + a];
    }
    for (int64_t from = first + batch; from < last; from += (int64_t)run * batches) {
      const int32_t to = (int32_t)DG_MIN(from + (int64_t)run * batches, last);
      DG_OMP(parallel for schedule(dynamic, 16) num_threads(dg_threads_for(context, work)))
      for (int32_t i = (int32_t)from; i < to; i += batches) {
        if (moves(self, i)) {
          visit_node(self, i, end, empty, keep, seed);
        }
      }
      dg_poll(context, done);
    }
    for (int32_t i = first + batch; i < last; i += batches) {
      if (moves(self, i)) {
        if (self->cell[i] != DG_UNPLACED) {
          nodes[self->cell[i]]--;
        }
        self->cell[i] = self->next[i];
        nodes[self->cell[i]]++;
      }
    }
  }
}

double dg_sweep_positions(const dg_context *context, dg_positions *positions, bool keep,
                          uint64_t *state, double done) {
  const uint64_t seed = (uint64_t)(dg_uniform(state) * 0x1p53);
  for (int32_t end = 0; end <= (positions->graph->rows > 0); end++) {
    sweep_side(context, positions, end, keep, seed, done);
  }
  double evidence = 0;
  for (int32_t i = 0; i < positions->graph->n; i++) {
    evidence += positions->evidence[i];
  }
  return evidence;
}

void dg_pack_beliefs(const dg_positions *positions, uint8_t *bytes) {
  const int32_t cells = positions->surface->cells;
  for (int32_t i = 0; i < positions->graph->n; i++) {
    const float *belief = positions->belief + (int64_t)i * cells;
    const float top = belief[dg_highest(belief, cells)];
    for (int32_t a = 0; moves(positions, i) && a < cells; a++) {
      const float share = belief[a] / top;
      /* A damaged surface gives shares that are not numbers. */
      bytes[(int64_t)i * cells + a] =
          share >= 0 && share <= 1 ? (uint8_t)lrintf(UINT8_MAX * sqrtf(share)) : UINT8_MAX;
    }
  }
}
