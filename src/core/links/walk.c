/* A step shares each node's mass equally among its links. Links whose share is at least
 * 1 / budget are all followed. The lighter ones are sampled systematically: laid end to end, each
 * as long as its share, they are cut every 1 / budget, and a link that is cut carries 1 / budget.
 * That is unbiased, and as the mass is at most 1, a step follows at most budget + 1 links however
 * large a hub it meets. Small neighbourhoods are walked exactly. */
#include "walk.h"

#include <math.h>

#include "../support/random.h"

/* One more link for the first cut, and some for rounding. */
enum { SPARE_ROOM = 8 };

int32_t dg_walk_reach(const dg_walk_plan *plan) {
  int32_t reach = 0;
  for (int32_t step = 0; step < plan->steps; step++) {
    reach += plan->budget[step] + SPARE_ROOM;
  }
  return reach;
}

bool dg_new_walk(dg_context *context, const dg_walk_plan *plan, dg_walk *walk) {
  for (int32_t step = 0; step < plan->steps; step++) {
    const int32_t room = plan->budget[step] + SPARE_ROOM;
    dg_front *front = &walk->front[step];
    front->node = DG_NEW(context, int32_t, room);
    front->mass = DG_NEW(context, double, room);
    front->scaled = DG_NEW(context, double, room);
    if (front->node == NULL || front->mass == NULL || front->scaled == NULL) {
      return false;
    }
  }
  return true;
}

/* A row as the walk sees it: `size` entries, with the one at place `gap` passed over. */
typedef struct {
  const int32_t *node;
  int32_t size, gap;
} open_row;

static inline open_row row_for(const dg_links *links, const dg_walk *walk, int32_t node,
                               bool *damaged) {
  const dg_neighbours row = dg_neighbours_of(links, node, damaged);
  int32_t gap = row.size;
  if (node == walk->source || node == walk->other) {
    gap = dg_place_of(row, node == walk->source ? walk->other : walk->source);
  }
  return (open_row){row.node, row.size - (gap < row.size), gap};
}

/* Adds `mass` to the row's entry `at`, and returns the new length of the list of nodes reached. */
static inline int32_t deposit(open_row row, int32_t at, double mass, int32_t n, dg_sums sums,
                              int32_t *reached, int32_t size, bool *damaged) {
  const int32_t node = dg_checked_node(row.node[at + (at >= row.gap)], n, damaged);
  double *sum = dg_sum_of(sums, node);
  const double before = *sum;
  reached[size] = node;
  *sum = before + mass;
  return size + (before == 0);
}

/* Leaves the masses in `space->sums`, and the nodes that have some in `to`. */
static void spread(const dg_links *links, const dg_walk *walk, const dg_front *from, int32_t budget,
                   dg_walk_space *space, dg_front *to) {
  const dg_sums sums = space->sums;
  const double least = 1.0 / budget;
  double cut = walk->cut; /* the distance to the next cut, in units of `least` */
  int32_t size = 0;
  bool damaged = false;
  for (int32_t place = 0; place < from->size; place++) {
    const open_row row = row_for(links, walk, from->node[place], &damaged);
    const double length = from->mass[place] * budget;
    if (length >= row.size) {
      const double share = from->mass[place] / DG_MAX(row.size, 1);
      for (int32_t at = 0; at < row.size; at++) {
        size = deposit(row, at, share, links->n, sums, to->node, size, &damaged);
      }
      continue;
    }
    const double stride = row.size / length;
    while (cut < length) {
      const int32_t at = DG_MIN((int32_t)(cut * stride), row.size - 1);
      size = deposit(row, at, least, links->n, sums, to->node, size, &damaged);
      cut++;
    }
    cut -= length;
  }
  to->size = size;
  space->damaged |= damaged;
}

static void collect(const dg_links *next, const dg_walk *walk, dg_walk_space *space,
                    dg_front *front) {
  const dg_sums sums = space->sums;
  int32_t kept = 0;
  bool damaged = false;
  for (int32_t place = 0; place < front->size; place++) {
    const int32_t node = front->node[place];
    const int32_t degree = row_for(next, walk, node, &damaged).size;
    double *sum = dg_sum_of(sums, node);
    front->node[kept] = node;
    front->mass[kept] = *sum;
    front->scaled[kept] = *sum / sqrt(DG_MAX(degree, 1));
    *sum = 0;
    kept += node != walk->source;
  }
  front->size = kept;
  space->damaged |= damaged;
}

/* The cuts are a hash of both ends. Were they the source's alone, all its absent pairs would share
 * one sampling error and its links would not, and a regression could tell them apart by that. */
void dg_take_walk(const dg_walk_plan *plan, int32_t source, int32_t other, dg_walk_space *space,
                  dg_walk *walk) {
  walk->source = source;
  walk->other = other;
  uint64_t state = ((uint64_t)(uint32_t)source << 32U) | (uint32_t)other;
  double whole = 1;
  const dg_front origin = {.size = 1, .node = &source, .mass = &whole};
  for (int32_t step = 0; step < plan->steps; step++) {
    const dg_front *from = step == 0 ? &origin : &walk->front[step - 1];
    walk->cut = dg_uniform(&state);
    spread(plan->links[step % 2], walk, from, plan->budget[step], space, &walk->front[step]);
    collect(plan->links[(step + 1) % 2], walk, space, &walk->front[step]);
  }
}
