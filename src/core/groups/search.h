/* The search for the most probable partition. A cycle splits every group, perhaps several times,
 * and merges back down, with sweeps after each change. It then starts again from the best partition
 * that it has met. */
#ifndef DG_GROUPS_SEARCH_H
#define DG_GROUPS_SEARCH_H

#include "chain.h"

typedef struct {
  /* [2] the groups wanted on each side, the second being 0 in a network of one mode; or NULL to
   * search over their number too. Twice as many must fit the chains, or else every node. */
  const int32_t *wanted;
  int32_t cycles;   /* at most; with none, the start is only split or merged to what is wanted */
  int32_t patience; /* it stops after this many cycles in a row that gain next to nothing */
  int32_t sweeps;   /* after each change */
  bool blind;       /* whether the first cycle splits on although no split has helped */
  int32_t *labels;  /* [chains][n] the result */
  double *log_probability; /* [chains] see dg_fit_priors() */
} dg_group_search;

dg_status dg_search_groups(dg_context *context, const dg_starts *starts,
                           const dg_group_search *search);

#endif
