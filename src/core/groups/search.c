#include "search.h"

#include <math.h>
#include <string.h>

enum {
  MOST_MERGED = 3,   /* one in this many groups may go before the nodes can move again */
  LEAST_MERGED = 16, /* and one in this many must */
  MISSES = 2         /* a descent ends after this many rounds of merges that do not help */
};

/* A cycle that adds less than this to the log probability has gained next to nothing. */
static const double LEAST_GAIN = 1;

typedef enum { SPLIT, RISING, FALLING } stage;

typedef struct {
  stage stage;
  bool has_best;
  bool resizing; /* the present split is only to reach the groups that are wanted */
  int32_t cycles;
  int32_t failures;
  int32_t misses;
  double at_start; /* log probabilities: of the start, */
  double before;   /* of the best partition before this cycle, */
  double peak;     /* and of the best since the last turn between rising and falling */
} progress;

typedef struct {
  const dg_group_search *search;
  progress *progress; /* [chains] */
} job;

static bool has_more(const dg_grouping *groups, const int32_t *than) {
  return dg_groups_on_side(groups, 0) > than[0] || dg_groups_on_side(groups, 1) > than[1];
}

static bool has_fewer(const dg_grouping *groups, const int32_t *than) {
  return dg_groups_on_side(groups, 0) < than[0] || dg_groups_on_side(groups, 1) < than[1];
}

/* Splits go by the classes of the edges and without them in turn, and chains start differently. */
static void split(const dg_group_search *search, dg_chain *chain, progress *state, int32_t number) {
  dg_queue_split(chain, (state->cycles + number) % 2 == 0, search->sweeps);
  state->stage = SPLIT;
}

static void merge(const dg_group_search *search, dg_chain *chain, const int32_t *floor) {
  dg_grouping *groups = &chain->groups;
  const int32_t most = DG_MAX(groups->k / MOST_MERGED, 1);
  const int32_t least = search->wanted != NULL ? most : DG_MAX(groups->k / LEAST_MERGED, 1);
  dg_merge_groups(groups, &chain->merger, &chain->gibbs.rates, least, most, floor);
  dg_fit_priors(groups);
  dg_queue_sweeps(chain, search->sweeps);
}

/* Many faint groups can be probable when a few are not. So until something beats the start, the
 * first cycle goes on to about as many groups as a network of this size can show. */
static bool should_rise(const dg_group_search *search, const dg_grouping *groups,
                        const progress *state, double now) {
  const bool is_blind = search->blind && state->cycles == 1 && state->peak <= state->at_start &&
                        (int64_t)groups->k * groups->k < groups->network->edges.n;
  return (now > state->peak || is_blind) && dg_can_split(groups);
}

/* Ends a cycle, and returns whether it has begun another. */
static bool next_cycle(const dg_group_search *search, dg_chain *chain, progress *state,
                       int32_t number) {
  dg_grouping *groups = &chain->groups;
  const int64_t n = groups->network->edges.n;
  const double best = search->log_probability[number];
  state->failures =
      state->cycles == 0 || best > state->before + LEAST_GAIN ? 0 : state->failures + 1;
  if (state->cycles == search->cycles || state->failures == search->patience) {
    return false;
  }
  memcpy(groups->label, search->labels + number * n, n * sizeof(int32_t));
  dg_count_groups(groups);
  if (!dg_can_split(groups)) {
    return false;
  }
  chain->done = (double)state->cycles++ / search->cycles;
  state->before = state->peak = best;
  split(search, chain, state, number);
  return true;
}

static void keep_if_best(const dg_group_search *search, const dg_grouping *groups, progress *state,
                         int32_t number, double now) {
  const int64_t n = groups->network->edges.n;
  if (!state->has_best || now > search->log_probability[number]) {
    state->at_start = state->has_best ? state->at_start : now;
    state->has_best = true;
    search->log_probability[number] = now;
    memcpy(search->labels + number * n, groups->label, n * sizeof(int32_t));
  }
}

/* With the number of groups given. */
static bool steer_to_wanted(const dg_group_search *search, dg_chain *chain, progress *state,
                            int32_t number, double now) {
  if (has_more(&chain->groups, search->wanted)) {
    merge(search, chain, search->wanted);
    return true;
  }
  state->resizing = has_fewer(&chain->groups, search->wanted);
  if (state->resizing) {
    split(search, chain, state, number);
    return true;
  }
  keep_if_best(search, &chain->groups, state, number, now);
  return next_cycle(search, chain, state, number);
}

static bool steer_freely(const dg_group_search *search, dg_chain *chain, progress *state,
                         int32_t number, double now) {
  const int32_t fewest[] = {1, 1};
  keep_if_best(search, &chain->groups, state, number, now);
  if (state->stage == RISING && should_rise(search, &chain->groups, state, now)) {
    state->peak = fmax(state->peak, now);
    split(search, chain, state, number);
    return true;
  }
  if (state->stage == RISING || now > state->peak) {
    state->stage = FALLING;
    state->peak = now;
    state->misses = 0;
  } else {
    state->misses++;
  }
  if (state->cycles == 0 || state->misses == MISSES || !has_more(&chain->groups, fewest)) {
    return next_cycle(search, chain, state, number);
  }
  merge(search, chain, fewest);
  return true;
}

static bool step(void *data, dg_chain *chain, int32_t number) {
  const dg_group_search *search = ((const job *)data)->search;
  progress *state = &((const job *)data)->progress[number];
  dg_grouping *groups = &chain->groups;
  const double now = dg_fit_priors(groups);
  if (state->stage != SPLIT) {
    return (search->wanted != NULL ? steer_to_wanted : steer_freely)(search, chain, state, number,
                                                                     now);
  }
  if (state->resizing) {
    dg_rejoin_halves(groups, &chain->merger, groups->k, search->wanted);
    dg_fit_priors(groups);
  }
  dg_free_moves(groups);
  dg_queue_sweeps(chain, search->sweeps);
  state->stage = RISING;
  return true;
}

dg_status dg_search_groups(dg_context *context, const dg_starts *starts,
                           const dg_group_search *search) {
  dg_chain *chains = dg_new_chains(context, starts);
  job work = {search, DG_NEW(context, progress, starts->count)};
  if (chains == NULL || work.progress == NULL) {
    return DG_NO_MEMORY;
  }
  for (int32_t number = 0; number < starts->count; number++) {
    work.progress[number].stage = FALLING;
  }
  dg_run_chains(context, chains, starts->count, step, &work);
  return DG_OK;
}
