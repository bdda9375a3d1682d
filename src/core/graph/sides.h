/* The sides of a two-mode graph's nodes, or of its blocks. A graph of one mode has one side. */
#ifndef DG_SIDES_H
#define DG_SIDES_H

#include "graph.h"

typedef struct {
  int32_t size;
  int32_t rows; /* the first side's items, which come first; 0 where there is one side */
} dg_sides;

/* The items first..end - 1. */
typedef struct {
  int32_t first, end;
} dg_span;

static inline dg_sides dg_node_sides(const dg_graph *graph) {
  return (dg_sides){graph->n, graph->rows};
}

static inline int32_t dg_count_sides(dg_sides sides) {
  return sides.rows > 0 ? 2 : 1;
}

static inline int32_t dg_smaller_side(dg_sides sides) {
  return sides.rows > 0 ? DG_MIN(sides.rows, sides.size - sides.rows) : sides.size;
}

static inline dg_span dg_side_span(dg_sides sides, int32_t side) {
  return side == 0 && sides.rows > 0 ? (dg_span){0, sides.rows} : (dg_span){sides.rows, sides.size};
}

/* The items that `item` can be paired with, and perhaps itself. */
static inline dg_span dg_partner_span(dg_sides sides, int32_t item) {
  return dg_side_span(sides, item < sides.rows);
}

#endif
