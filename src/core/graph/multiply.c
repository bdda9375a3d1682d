#include "multiply.h"

#include "../support/lanes.h"
#include "sides.h"

enum { TILE = 4, ROWS_PER_TASK = 64, WORK_PER_POLL = 50000000 /* nanoseconds, roughly */ };

bool dg_new_multiplier(dg_context *context, const dg_graph *graph, const double *score,
                       dg_multiplier *multiplier) {
  const int32_t codes = DG_MAX(graph->decorations, DG_DENSE_UNOBSERVED) + 1;
  multiplier->graph = graph;
  multiplier->score = DG_NEW(context, float, codes);
  multiplier->rows = dg_new_rows(context, graph, context->threads);
  multiplier->factor = DG_NEW(context, float, (int64_t)graph->n * context->threads);
  for (int32_t code = 1; multiplier->score != NULL && code < codes; code++) {
    multiplier->score[code] = (float)score[DG_MIN(code, graph->decorations)];
  }
  return multiplier->score && multiplier->rows && multiplier->factor;
}

/* One panel of TILE rows of the product. Rows past the last repeat it. */
DG_INLINE void multiply_tile(const dg_multiplier *multiplier, int64_t first, const float *x,
                             int64_t width, float *product) {
  const int64_t n = multiplier->graph->n;
  const float *score = multiplier->score;
  const uint8_t *codes[TILE];
  dg_lanes sum[TILE][2] = {{{0}}};
  DG_UNROLL
  for (int64_t row = 0; row < TILE; row++) {
    codes[row] = multiplier->graph->codes + DG_MIN(first + row, n - 1) * n;
  }
  const dg_sides sides = dg_node_sides(multiplier->graph);
  const dg_span top = dg_partner_span(sides, (int32_t)first);
  const dg_span bottom = dg_partner_span(sides, (int32_t)DG_MIN(first + TILE, n) - 1);
  for (int64_t j = bottom.first; j < top.end; j++) {
    const dg_lanes *panel = (const dg_lanes *)(x + j * width);
    DG_UNROLL
    for (int64_t row = 0; row < TILE; row++) {
      sum[row][0] += panel[0] * score[codes[row][j]];
      sum[row][1] += panel[1] * score[codes[row][j]];
    }
  }
  DG_UNROLL
  for (int64_t row = 0; row < TILE; row++) {
    dg_lanes *panel = (dg_lanes *)(product + DG_MIN(first + row, n - 1) * width);
    panel[0] = sum[row][0];
    panel[1] = sum[row][1];
  }
}

DG_WIDE static void multiply_tile_wide(const dg_multiplier *multiplier, int64_t first,
                                       const float *x, int64_t width, float *product) {
  multiply_tile(multiplier, first, x, width, product);
}

static void multiply_row(bool wide, const dg_multiplier *multiplier, int32_t i, const float *x,
                         int32_t width, float *product) {
  dg_row row = multiplier->rows[dg_thread()];
  float *factor = multiplier->factor + (int64_t)dg_thread() * multiplier->graph->n;
  dg_read_row(multiplier->graph, i, &row);
  for (int32_t entry = 0; entry < row.size; entry++) {
    factor[entry] = multiplier->score[row.code[entry]];
  }
  /* What the next row needs is fetched while this one is summed. */
  const dg_graph *graph = multiplier->graph;
  for (int32_t entry = graph->start[i + 1]; entry < graph->start[DG_MIN(i + 2, graph->n)];
       entry++) {
    for (int32_t column = 0; column < width; column += DG_PANEL) {
      __builtin_prefetch(x + (int64_t)graph->node[entry] * width + column);
    }
  }
  dg_combine_rows(wide, x, width, row.node, factor, row.size, product + (int64_t)i * width);
}

static void multiply_rows(bool wide, const dg_multiplier *multiplier, dg_span rows, const float *x,
                          int32_t width, float *product) {
  const bool dense = multiplier->graph->codes != NULL;
  for (int32_t i = rows.first; !dense && i < rows.end; i++) {
    multiply_row(wide, multiplier, i, x, width, product);
  }
  for (int32_t column = 0; dense && column < width; column += DG_PANEL) {
    for (int32_t i = rows.first; i < rows.end; i += TILE) {
      if (wide) {
        multiply_tile_wide(multiplier, i, x + column, width, product + column);
      } else {
        multiply_tile(multiplier, i, x + column, width, product + column);
      }
    }
  }
}

void dg_multiply(const dg_context *context, const dg_multiplier *multiplier, const float *x,
                 int32_t width, float *product) {
  const int32_t n = multiplier->graph->n;
  const double work = dg_entries(multiplier->graph) * width / 8;
  const int64_t tasks = (n - 1) / ROWS_PER_TASK + 1;
  const int64_t rounds = (int64_t)(work / WORK_PER_POLL) + 1;
  for (int64_t round = 0; round < rounds; round++) {
    DG_PARALLEL_FOR_WORK(context, work)
    for (int64_t task = tasks * round / rounds; task < tasks * (round + 1) / rounds; task++) {
      const int32_t first = (int32_t)(task * ROWS_PER_TASK);
      multiply_rows(context->wide, multiplier, (dg_span){first, DG_MIN(first + ROWS_PER_TASK, n)},
                    x, width, product);
    }
    dg_poll(context, 0);
  }
}
