#include "multiply.h"

#include "../support/lanes.h"
#include "sides.h"

enum { TILE = 4, ROWS_PER_TASK = 64 };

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
    for (int32_t column = 0; column < width; column += DG_PANEL) {
      __builtin_prefetch(x + (int64_t)row.node[entry] * width + column);
    }
  }
  dg_combine_rows(wide, x, width, row.node, factor, row.size, product + (int64_t)i * width);
}

void dg_multiply(const dg_context *context, const dg_multiplier *multiplier, const float *x,
                 int32_t width, float *product) {
  const int32_t n = multiplier->graph->n;
  const bool dense = multiplier->graph->codes != NULL;
  DG_PARALLEL_FOR_WORK(context, dg_entries(multiplier->graph) * width / 8)
  for (int32_t first = 0; first < n; first += ROWS_PER_TASK) {
    const int32_t end = DG_MIN(first + ROWS_PER_TASK, n);
    for (int32_t i = first; !dense && i < end; i++) {
      multiply_row(context->wide, multiplier, i, x, width, product);
    }
    for (int32_t column = 0; dense && column < width; column += DG_PANEL) {
      for (int32_t i = first; i < end; i += TILE) {
        if (context->wide) {
          multiply_tile_wide(multiplier, i, x + column, width, product + column);
        } else {
          multiply_tile(multiplier, i, x + column, width, product + column);
        }
      }
    }
  }
}
