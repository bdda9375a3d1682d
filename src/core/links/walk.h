/* Where a random walk from one node is after each of its first steps, at a bounded cost. */
#ifndef DG_WALK_H
#define DG_WALK_H

#include "rows.h"
#include "sums.h"

enum { DG_MAX_STEPS = 8, DG_NO_NODE = -1 };

/* The steps go along `links[0]` and `links[1]` in turn: the same rows in an undirected layer, and
 * in a directed one the arcs and the reversed arcs. */
typedef struct {
  const dg_links *links[2];
  int32_t steps;
  const int32_t *budget; /* [steps] about the most links that each step follows */
} dg_walk_plan;

/* The nodes that one step reached. A node's degree is the number of links that the next step could
 * take from it. */
typedef struct {
  int32_t size;
  int32_t *node;  /* [room] distinct */
  double *mass;   /* [room] the walk's probability of being there */
  double *scaled; /* [room] mass / sqrt(degree) */
} dg_front;

/* One thread's working memory. */
typedef struct {
  dg_sums sums; /* all 0 between uses */
  bool damaged;
} dg_walk_space;

typedef struct {
  int32_t source;
  int32_t other; /* the links between it and the source do not exist for this walk; or DG_NO_NODE */
  double cut;    /* in [0, 1): where the sampling of the next step starts */
  dg_front front[DG_MAX_STEPS];
} dg_walk;

/* The most nodes that one walk meets. */
int32_t dg_walk_reach(const dg_walk_plan *plan);

bool dg_new_walk(dg_context *context, const dg_walk_plan *plan, dg_walk *walk);

/* Fills the fronts. Mass that returns to the source is dropped. */
void dg_take_walk(const dg_walk_plan *plan, int32_t source, int32_t other, dg_walk_space *space,
                  dg_walk *walk);

#endif
