/* The posterior over the partitions that have as many groups as the starts. */
#ifndef DG_GROUPS_POSTERIOR_H
#define DG_GROUPS_POSTERIOR_H

#include "chain.h"

/* For each chain, an estimate of the log of the sum of dg_fit_priors()'s probability over those
 * partitions, by annealed importance sampling (Neal 2001). The chain is anchored at its start,
 * whose probability is known, and is let go over `sweeps` sweeps. With few sweeps the estimate is
 * too low; it is seldom much too high. */
dg_status dg_sum_partitions(dg_context *context, const dg_starts *starts, int32_t sweeps,
                            double *log_evidence);

typedef struct {
  int32_t warm_up; /* sweeps */
  int32_t spacing; /* sweeps for each draw */
  int32_t draws;   /* of each chain */
  int32_t *labels; /* [chains][draws][n] the result */
} dg_group_draws;

dg_status dg_draw_groups(dg_context *context, const dg_starts *starts, const dg_group_draws *draws);

#endif
