/* The links of one layer as compressed rows. A look-up of a few pairs cannot afford to check all
 * the rows first, so each offset and each node is checked when it is read. */
#ifndef DG_LINK_ROWS_H
#define DG_LINK_ROWS_H

#include "../support/context.h"

typedef struct {
  int32_t n;
  int64_t entries;
  const int32_t *start; /* [n + 1] offsets of the rows in `node` */
  const int32_t *node;  /* [entries] ascending within a row */
} dg_links;

typedef struct {
  const int32_t *node;
  int32_t size;
} dg_neighbours;

typedef struct {
  int64_t size;
  const int32_t *i, *j; /* [size] in 0..n - 1 */
} dg_link_pairs;

/* A row whose offsets make no sense is empty, and sets `damaged`. */
static inline dg_neighbours dg_neighbours_of(const dg_links *links, int32_t i, bool *damaged) {
  const int32_t first = links->start[i];
  const int32_t end = links->start[i + 1];
  if (first < 0 || end < first || end > links->entries) {
    *damaged = true;
    return (dg_neighbours){links->node, 0};
  }
  return (dg_neighbours){links->node + first, end - first};
}

/* A node that is out of range is read as node 0, and sets `damaged`. */
static inline int32_t dg_checked_node(int32_t node, int32_t n, bool *damaged) {
  if ((uint32_t)node >= (uint32_t)n) {
    *damaged = true;
    return 0;
  }
  return node;
}

/* The place of `node` in the row, or the row's size if it is not there. */
static inline int32_t dg_place_of(dg_neighbours row, int32_t node) {
  int32_t low = 0;
  int32_t high = row.size;
  while (low < high) {
    const int32_t middle = low + (high - low) / 2;
    if (row.node[middle] < node) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low < row.size && row.node[low] == node ? low : row.size;
}

static inline bool dg_has_node(dg_neighbours row, int32_t node) {
  return dg_place_of(row, node) < row.size;
}

#endif
