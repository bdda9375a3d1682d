#include "chain.h"

#include <string.h>

enum {
  LEAST_ITERATIONS = 12, /* sweeps finish what a rough eigenvector begins */
  MOST_ITERATIONS = 60,  /* enough for one that barely stands above the noise */
  SWEEPS_OF_HALVES = 3,  /* enough to tell a real split from a forced one */
  GREEDY_SWEEPS = 2      /* a third moves few nodes */
};

static const double SECONDS_PER_POLL = 0.1;

dg_chain *dg_new_chains(dg_context *context, const dg_starts *starts) {
  const int64_t n = starts->network->edges.n;
  dg_chain *chains = DG_NEW(context, dg_chain, starts->count);
  for (int32_t number = 0; chains != NULL && number < starts->count; number++) {
    dg_chain *chain = &chains[number];
    dg_grouping *groups = &chain->groups;
    if (!dg_new_grouping(context, starts->network, starts->capacity, groups) ||
        !dg_new_gibbs(context, groups, &chain->gibbs) ||
        !dg_new_splitter(context, groups, &chain->splitter) ||
        !dg_new_merger(context, groups, &chain->merger)) {
      return NULL;
    }
    memcpy(groups->label, starts->labels + number * n, n * sizeof(int32_t));
    groups->random = (uint64_t)starts->seeds[number];
    dg_count_groups(groups);
    dg_fit_priors(groups);
    dg_poll(context, 0);
  }
  return chains;
}

void dg_queue_sweeps(dg_chain *chain, int32_t sweeps) {
  chain->random_sweeps = sweeps;
  chain->greedy_sweeps = GREEDY_SWEEPS;
}

void dg_queue_split(dg_chain *chain, bool by_class, int32_t sweeps) {
  const int32_t iterations = DG_MAX(LEAST_ITERATIONS, DG_MIN(sweeps / 2, MOST_ITERATIONS));
  dg_begin_split(&chain->groups, &chain->splitter, by_class, iterations);
  chain->splitting = true;
  dg_queue_sweeps(chain, SWEEPS_OF_HALVES);
}

/* Returns whether there was anything to do. */
static bool work_on_queue(dg_chain *chain) {
  if (chain->splitting) {
    chain->splitting = dg_continue_split(&chain->groups, &chain->splitter);
    if (!chain->splitting) {
      dg_fit_priors(&chain->groups);
    }
  } else if (chain->random_sweeps > 0) {
    chain->random_sweeps--;
    dg_random_sweep(&chain->groups, &chain->gibbs, NULL, 1);
  } else if (chain->greedy_sweeps > 0) {
    const int32_t moved = dg_greedy_sweep(&chain->groups, &chain->gibbs);
    chain->greedy_sweeps = moved > 0 ? chain->greedy_sweeps - 1 : 0;
  } else {
    return false;
  }
  return true;
}

void dg_run_chains(const dg_context *context, dg_chain *chains, int32_t count, dg_chain_step step,
                   void *job) {
  for (int32_t running = count; running > 0;) {
    DG_PARALLEL_FOR_WITH(context, schedule(dynamic) if (running > 1))
    for (int32_t number = 0; number < count; number++) {
      dg_chain *chain = &chains[number];
      const double until = dg_seconds() + SECONDS_PER_POLL;
      for (bool in_time = true; in_time && !chain->finished; in_time = dg_seconds() < until) {
        chain->finished = !work_on_queue(chain) && !step(job, chain, number);
      }
    }
    double done = 0;
    running = 0;
    for (int32_t number = 0; number < count; number++) {
      running += !chains[number].finished;
      done += chains[number].finished ? 1 : chains[number].done;
    }
    dg_poll(context, done / count);
  }
}
