/* Estimates of what every node would gain in every other block, reduced to the best few. */
#ifndef DG_SHORTLIST_H
#define DG_SHORTLIST_H

#include "../support/ranking.h"
#include "costs.h"
#include "profile.h"

/* One thread's working memory. */
typedef struct {
  float *cost;       /* [width] */
  dg_totals *totals; /* [k] */
  dg_profile profile;
  char padding[128]; /* keeps two threads off one cache line */
} dg_pricer;

typedef struct {
  /* By side, of k blocks. */
  int32_t room[2];     /* of each list */
  bool collects[2];    /* by dg_collect(), and not dg_offer() */
  dg_ranked *lists[2]; /* [k][k][room] the nodes of one block that would gain most in another */
  /* Over all k blocks. */
  dg_leaders *leaders; /* [k][k] */
  int32_t *favourite;  /* [n] a block that the node would gain by moving to alone, or -1 */
  dg_costs costs;
  dg_pricer *pricers; /* [threads] */
} dg_shortlist;

static inline dg_ranked *dg_list(const dg_objective *objective, const dg_shortlist *shortlist,
                                 int64_t from, int64_t to) {
  const int32_t side = dg_side(objective, (int32_t)from);
  const dg_span blocks = dg_own_side(objective, (int32_t)from);
  const int64_t pair = (from - blocks.first) * (blocks.end - blocks.first) + to - blocks.first;
  return shortlist->lists[side] + pair * shortlist->room[side];
}

bool dg_new_shortlist(dg_context *context, const dg_partition *partition, dg_shortlist *shortlist);

/* Roughly the nanoseconds that pricing one node takes. */
double dg_pricing_work(const dg_objective *objective);

/* Fills `lists`, unsorted, and with `single_moves` also `favourite`. */
void dg_draw_shortlist(dg_partition *partition, bool single_moves, dg_shortlist *shortlist);

#endif
