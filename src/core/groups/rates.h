/* The rates of edges between groups, by class. Given them, a node's group is quick to draw. */
#ifndef DG_RATES_H
#define DG_RATES_H

#include "evidence.h"

typedef struct {
  float *rate; /* [k][k] of edges of any class; 0 where groups do not meet */
  /* [k][classes][k] at [s][mark][r], the log rate of edges from r to s that r sees as `mark` */
  float *log_rate;
  /* The same without one such edge, as a node that is in r must judge it. Only for means. */
  float *log_rate_without;
  double *scratch; /* [classes] */
} dg_rates;

bool dg_new_rates(dg_context *context, const dg_grouping *groups, dg_rates *rates);

/* Draws the rates from their posterior given the partition and the priors. */
void dg_draw_rates(dg_grouping *groups, dg_rates *rates);

/* Sets them to their posterior means. */
void dg_mean_rates(const dg_grouping *groups, dg_rates *rates);

static inline int64_t dg_rate_row(const dg_grouping *groups, int32_t s, int32_t mark) {
  return ((int64_t)s * groups->network->classes + mark) * groups->k;
}

#endif
