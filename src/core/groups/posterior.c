#include "posterior.h"

#include <math.h>
#include <string.h>

/* After the annealing, one more sweep for this many watches for groups that swap their numbers. */
enum { SWEEPS_PER_WATCH = 8 };

typedef struct {
  const dg_starts *starts;
  int32_t sweeps;
  double *log_evidence; /* [chains] */
  int32_t *swept;       /* [chains] */
  int32_t *overlap;     /* [chains][capacity][capacity] */
  bool *strayed;        /* [chains][capacity] */
} annealing;

/* Marks each group of the anchor that makes up more of another group than of its own. */
static void watch_groups(const dg_grouping *groups, const int32_t *anchor, int32_t *overlap,
                         bool *strayed) {
  memset(overlap, 0, (size_t)groups->k * groups->k * sizeof(int32_t));
  for (int32_t i = 0; i < groups->network->edges.n; i++) {
    overlap[dg_cell(groups, anchor[i], groups->label[i])]++;
  }
  for (int32_t r = 0; r < groups->k; r++) {
    for (int32_t s = 0; s < groups->k; s++) {
      strayed[r] |= (int64_t)overlap[dg_cell(groups, r, s)] * groups->size[r] >
                    (int64_t)overlap[dg_cell(groups, r, r)] * groups->size[s];
    }
  }
}

/* A chain in which groups swap their numbers has summed each partition once for each numbering. */
static double log_numberings(const dg_grouping *groups, const bool *strayed) {
  int32_t count[] = {0, 0};
  for (int32_t r = 0; r < groups->k; r++) {
    count[dg_group_side(groups, r)] += strayed[r];
  }
  return dg_log_rising(1, count[0]) + dg_log_rising(1, count[1]);
}

/* The slack rises from 0 to 1 as a square, which spreads the variance of the weight evenly while
 * few nodes have left. Each rise multiplies the weight by its ratio for each node that has. */
static bool anneal(void *data, dg_chain *chain, int32_t number) {
  const annealing *work = data;
  dg_grouping *groups = &chain->groups;
  const int64_t n = groups->network->edges.n;
  const int64_t capacity = groups->capacity;
  const int32_t *anchor = work->starts->labels + number * n;
  bool *strayed = work->strayed + number * capacity;
  const int32_t sweep = ++work->swept[number];
  const double root = fmin((double)sweep / work->sweeps, 1);
  chain->done = root;
  dg_random_sweep(groups, &chain->gibbs, anchor, root * root);
  if (sweep < work->sweeps) {
    int32_t away = 0;
    for (int32_t i = 0; i < n; i++) {
      away += groups->label[i] != anchor[i];
    }
    work->log_evidence[number] += 2 * log((sweep + 1.0) / sweep) * away;
    return true;
  }
  watch_groups(groups, anchor, work->overlap + number * capacity * capacity, strayed);
  if (sweep < work->sweeps + work->sweeps / SWEEPS_PER_WATCH) {
    return true;
  }
  work->log_evidence[number] -= log_numberings(groups, strayed);
  return false;
}

dg_status dg_sum_partitions(dg_context *context, const dg_starts *starts, int32_t sweeps,
                            double *log_evidence) {
  const int64_t groups = (int64_t)starts->count * starts->capacity;
  dg_chain *chains = dg_new_chains(context, starts);
  annealing work = {starts,
                    sweeps,
                    log_evidence,
                    DG_NEW(context, int32_t, starts->count),
                    DG_NEW(context, int32_t, groups * starts->capacity),
                    DG_NEW(context, bool, groups)};
  if (chains == NULL || work.swept == NULL || work.overlap == NULL || work.strayed == NULL) {
    return DG_NO_MEMORY;
  }
  for (int32_t number = 0; number < starts->count; number++) {
    dg_grouping *own = &chains[number].groups;
    log_evidence[number] = dg_fit_priors(own);
    chains[number].finished = own->k == 1 + (own->row_groups > 0);
  }
  dg_run_chains(context, chains, starts->count, anneal, &work);
  return DG_OK;
}

typedef struct {
  const dg_group_draws *draws;
  int32_t *drawn; /* [chains] */
} sampling;

static bool keep_draw(void *data, dg_chain *chain, int32_t number) {
  const sampling *work = data;
  const dg_group_draws *draws = work->draws;
  const int64_t n = chain->groups.network->edges.n;
  const int64_t place = (int64_t)number * draws->draws + work->drawn[number]++;
  memcpy(draws->labels + place * n, chain->groups.label, n * sizeof(int32_t));
  chain->done = (double)work->drawn[number] / draws->draws;
  chain->random_sweeps = draws->spacing;
  return work->drawn[number] < draws->draws;
}

dg_status dg_draw_groups(dg_context *context, const dg_starts *starts,
                         const dg_group_draws *draws) {
  dg_chain *chains = dg_new_chains(context, starts);
  sampling work = {draws, DG_NEW(context, int32_t, starts->count)};
  if (chains == NULL || work.drawn == NULL) {
    return DG_NO_MEMORY;
  }
  for (int32_t number = 0; number < starts->count; number++) {
    chains[number].random_sweeps = draws->warm_up;
  }
  dg_run_chains(context, chains, starts->count, keep_draw, &work);
  return DG_OK;
}
