#include "tree.h"

#include <string.h>

/* The priors are fitted again when one in this many groups has gone. */
enum { MERGED_PER_FIT = 8 };

typedef struct {
  dg_tree *tree;
  int32_t given[2]; /* the groups of the start on each side */
  int32_t rounds;
  int32_t scored; /* the merges whose log probability is known */
} job;

/* The gains of a round are at the priors of its start. What fitting them again adds is spread
 * evenly over its merges. */
static void score_round(job *work, double now) {
  const dg_history *merges = &work->tree->merges;
  double *value = work->tree->log_probability;
  double rest = now - value[work->scored];
  for (int32_t merge = work->scored; merge < merges->size; merge++) {
    rest -= merges->gain[merge];
  }
  for (int32_t merge = work->scored; merge < merges->size; merge++) {
    value[merge + 1] = value[merge] + merges->gain[merge] + rest / (merges->size - work->scored);
  }
  value[merges->size] = now;
  work->scored = merges->size;
}

static bool step(void *data, dg_chain *chain, int32_t number) {
  const int32_t fewest[] = {1, 1};
  job *work = data;
  dg_grouping *groups = &chain->groups;
  (void)number;
  score_round(work, dg_fit_priors(groups));
  if (work->rounds++ == 0) {
    memcpy(work->tree->finest, groups->label, (size_t)groups->network->edges.n * sizeof(int32_t));
  }
  const int32_t merges = DG_MAX(groups->k / MERGED_PER_FIT, 1);
  if (groups->k > work->given[0] + work->given[1]) {
    dg_rejoin_halves(groups, &chain->merger, merges, work->given);
    return true;
  }
  if (groups->k == 1 + (groups->row_groups > 0)) {
    return false;
  }
  dg_merge_groups(groups, &chain->merger, &chain->gibbs.rates, merges, merges, fewest);
  return true;
}

dg_status dg_grow_tree(dg_context *context, const dg_starts *starts, dg_tree *tree) {
  dg_chain *chain = dg_new_chains(context, starts);
  if (chain == NULL) {
    return DG_NO_MEMORY;
  }
  job work = {
      .tree = tree,
      .given = {dg_groups_on_side(&chain->groups, 0), dg_groups_on_side(&chain->groups, 1)}};
  chain->merger.history = &tree->merges;
  tree->log_probability[0] = 0;
  if (dg_can_split(&chain->groups)) {
    dg_queue_split(chain, true, 0);
  }
  dg_run_chains(context, chain, 1, step, &work);
  return DG_OK;
}
