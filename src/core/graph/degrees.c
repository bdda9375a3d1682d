#include "degrees.h"

/* Up to this many codes, one vectorised pass over a dense row for each beats one scalar pass. */
enum { FEW_CODES = 12 };

/* The sum of weight[j], or the number of j when there are no weights, over codes[j] in low..high.
 * Degrees in dense storage are below 2^16, so a row's sum is below 2^32. */
DG_INLINE uint32_t sum_between(const uint8_t *codes, int32_t n, uint8_t low, uint8_t high,
                               const int32_t *weight) {
  const uint8_t span = high - low;
  if (weight == NULL) {
    uint16_t count = 0;
    DG_OMP(simd reduction(+ : count))
    for (int32_t j = 0; j < n; j++) {
      count += (uint8_t)(codes[j] - low) <= span;
    }
    return count;
  }
  uint32_t sum = 0;
  DG_OMP(simd reduction(+ : sum))
  for (int32_t j = 0; j < n; j++) {
    sum += (uint32_t)weight[j] & -(uint32_t)((uint8_t)(codes[j] - low) <= span);
  }
  return sum;
}

DG_WIDE static uint32_t sum_between_wide(const uint8_t *codes, int32_t n, uint8_t low, uint8_t high,
                                         const int32_t *weight) {
  return sum_between(codes, n, low, high, weight);
}

/* Over node i's pairs whose code is in low..high, where `decorations` stands for unobserved. */
static uint32_t dense_sum(const dg_context *context, const dg_graph *graph, int32_t i, int32_t low,
                          int32_t high, const int32_t *weight) {
  const uint8_t *codes = graph->codes + (int64_t)i * graph->n;
  const uint8_t last = high == graph->decorations ? DG_DENSE_UNOBSERVED : high;
  return context->wide ? sum_between_wide(codes, graph->n, low, last, weight)
                       : sum_between(codes, graph->n, low, last, weight);
}

void dg_total_degrees(const dg_context *context, const dg_graph *graph, int32_t *edges,
                      int32_t *unobserved) {
  const int32_t mark = graph->decorations;
  DG_ROWS_FOR(context, graph, )
  for (int32_t i = 0; i < graph->n; i++) {
    if (graph->codes != NULL) {
      unobserved[i] = (int32_t)dense_sum(context, graph, i, mark, mark, NULL);
      edges[i] = (int32_t)dense_sum(context, graph, i, 1, mark, NULL) - unobserved[i];
    } else {
      int32_t hidden = 0;
      for (int32_t entry = graph->start[i], end = graph->start[i + 1]; entry < end; entry++) {
        hidden += graph->code[entry] < 0;
      }
      unobserved[i] = hidden;
      edges[i] = graph->start[i + 1] - graph->start[i] - unobserved[i];
    }
  }
}

/* [decorations + 1] each code's place in `codes`, or -1. */
static int32_t *find_places(dg_context *context, const dg_graph *graph, const int32_t *codes,
                            int32_t size) {
  int32_t *places = DG_NEW(context, int32_t, (int64_t)graph->decorations + 1);
  for (int32_t code = 0; places != NULL && code <= graph->decorations; code++) {
    places[code] = -1;
  }
  for (int32_t place = 0; places != NULL && place < size; place++) {
    places[codes[place]] = place;
  }
  return places;
}

dg_status dg_degrees(dg_context *context, const dg_graph *graph, const int32_t *codes, int32_t size,
                     int32_t *degrees) {
  dg_row *rows = dg_new_rows(context, graph, context->threads);
  const int32_t *places = find_places(context, graph, codes, size);
  if (rows == NULL || places == NULL) {
    return DG_NO_MEMORY;
  }
  const bool by_code = graph->codes != NULL && size <= FEW_CODES;
  DG_ROWS_FOR(context, graph, )
  for (int32_t i = 0; i < graph->n; i++) {
    int32_t *degree = degrees + (int64_t)i * size;
    for (int32_t place = 0; place < size; place++) {
      degree[place] =
          by_code ? (int32_t)dense_sum(context, graph, i, codes[place], codes[place], NULL) : 0;
    }
    if (!by_code) {
      dg_row row = rows[dg_thread()];
      dg_read_row(graph, i, &row);
      for (int32_t entry = 0; entry < row.size; entry++) {
        if (places[row.code[entry]] >= 0) {
          degree[places[row.code[entry]]]++;
        }
      }
    }
  }
  return DG_OK;
}

dg_status dg_degree_products(dg_context *context, const dg_graph *graph, const int32_t *codes,
                             int32_t size, const int32_t *degrees, double *products) {
  const int64_t n = graph->n;
  dg_row *rows = dg_new_rows(context, graph, context->threads);
  const int32_t *places = find_places(context, graph, codes, size);
  int64_t *sums = DG_NEW(context, int64_t, n * size);           /* [n][size] the entries of Ae */
  const int32_t **far = DG_NEW(context, const int32_t *, size); /* e, by place */
  if (rows == NULL || places == NULL || sums == NULL || far == NULL) {
    return DG_NO_MEMORY;
  }
  for (int32_t place = 0; place < size; place++) {
    const int32_t turned = graph->mirror != NULL ? places[graph->mirror[codes[place]]] : place;
    far[place] = degrees + (turned < 0 ? place : turned) * n;
  }
  int64_t totals[2] = {0, 0}; /* over the row nodes, and over the others */
  for (int64_t j = 0; j < n; j++) {
    totals[j >= graph->rows] += degrees[j];
  }
  DG_ROWS_FOR(context, graph, )
  for (int32_t i = 0; i < graph->n; i++) {
    int64_t *sum = sums + (int64_t)i * size;
    /* "none" is whatever the row does not list. */
    sum[0] = graph->rows > 0 ? totals[i < graph->rows] : totals[1] - degrees[i];
    if (graph->codes != NULL && size <= FEW_CODES) {
      sum[0] -= dense_sum(context, graph, i, 1, graph->decorations, degrees);
      for (int32_t place = 1; place < size; place++) {
        sum[place] = dense_sum(context, graph, i, codes[place], codes[place], far[place]);
      }
      continue;
    }
    dg_row row = rows[dg_thread()];
    dg_read_row(graph, i, &row);
    for (int32_t entry = 0; entry < row.size; entry++) {
      const int32_t place = places[row.code[entry]];
      sum[0] -= degrees[row.node[entry]];
      if (place > 0) {
        sum[place] += far[place][row.node[entry]];
      }
    }
  }
  const dg_sides sides = dg_node_sides(graph);
  for (int32_t cell = 0; cell < dg_count_sides(sides) * size; cell++) {
    const int32_t place = cell % size;
    const dg_span nodes = dg_side_span(sides, cell / size);
    products[cell] = 0;
    for (int64_t i = nodes.first; i < nodes.end; i++) {
      products[cell] += (double)degrees[place * n + i] * (double)sums[i * size + place];
    }
  }
  return DG_OK;
}
