/* Each thread owns a worker, which takes the next start and sweeps it until it stops gaining. The
 * workers meet after a fraction of a second's work, so that the caller can be polled. Where one
 * sweep takes that long, there is one worker, whose threads share each sweep as a team. A start's
 * result depends on nothing but the start. */
#include "search.h"

#include <string.h>

#include "sweep.h"

/* Up to this size, a search ends only once every possible swap has failed. */
enum { EXHAUSTIVE_NODES = 128 };

/* The time between the workers' meetings. */
static const double SECONDS_PER_MEETING = 0.2;

/* In nanoseconds of pricing: the most that one worker's sweep may take, and the least of a lone
 * start's sweep that is worth sharing. Where links are read from the rows, the swaps of hubs can
 * take several times as long as the pricing. */
static const double TABULATED_SWEEP = 3e8;
static const double SPARSE_SWEEP = 1e8;
static const double TEAM_WORK = 5e6;

/* The tolerance is a share of the loss, but blocks explain ever less of a sparse graph's loss as it
 * grows. So the loss counts as no more than this many times what they do explain. */
static const double LOSS_PER_EXPLAINED = 2000;

/* A team takes the starts in turn, and gives up one whose gains are falling and that is this many
 * of its last gain behind the best. */
static const double HOPELESS_SWEEPS = 10;

typedef struct {
  dg_partition partition;
  dg_sweeper sweeper;
  double pooled_loss;
  int32_t start;     /* -1 between starts */
  char padding[128]; /* keeps two threads off one cache line */
} worker;

typedef struct {
  dg_search *search;
  int32_t taken;
  int32_t finished;
} queue;

static double *losses_of(const dg_search *search, int32_t start) {
  return search->losses + (int64_t)start * (search->max_sweeps + 1);
}

static double final_loss(const dg_search *search, int32_t start) {
  return losses_of(search, start)[search->sweeps[start]];
}

static void finish_start(worker *self, queue *shared) {
  dg_search *search = shared->search;
  const int32_t start = self->start;
  const int64_t n = self->partition.objective.graph->n;
  const double loss = final_loss(search, start);
  memcpy(search->labels + start * n, self->partition.label, n * sizeof(int32_t));
  if (search->keep_all) {
    dg_export_counts(&self->partition, search->counts[start]);
  }
  DG_OMP(critical(dg_finish_start)) {
    const int32_t best = search->best;
    const double lowest = best < 0 ? 0 : final_loss(search, best);
    if (best < 0 || loss < lowest || (loss == lowest && start < best)) {
      search->best = start;
      if (!search->keep_all) {
        dg_export_counts(&self->partition, search->counts[0]);
      }
    }
    shared->finished++;
  }
  self->start = -1;
}

/* Returns whether the start should go on. */
static bool sweep_once(worker *self, const dg_search *search) {
  dg_partition *partition = &self->partition;
  const bool small = partition->objective.graph->n <= EXHAUSTIVE_NODES;
  const bool changed = dg_sweep(partition, search->single_moves, &self->sweeper) > 0 ||
                       (small && dg_sweep_all(partition, search->single_moves, &self->sweeper) > 0);
  if (!changed) {
    return false;
  }
  double *loss = losses_of(search, self->start) + ++search->sweeps[self->start];
  loss[0] = dg_loss(partition);
  const double gain = loss[-1] - loss[0];
  if (partition->team != NULL && !search->keep_all && search->best >= 0 &&
      search->sweeps[self->start] >= 2 && gain < loss[-2] - loss[-1] &&
      loss[0] - final_loss(search, search->best) > HOPELESS_SWEEPS * gain) {
    return false;
  }
  const double explained = fmax(self->pooled_loss - loss[0], 0);
  return small || gain > search->tolerance * fmin(loss[0], LOSS_PER_EXPLAINED * explained);
}

/* Takes up a start or sweeps the current one. Returns false when no start is left. */
static bool take_step(worker *self, queue *shared) {
  dg_search *search = shared->search;
  bool going = true;
  if (self->start >= 0) {
    going = sweep_once(self, search);
  } else {
    DG_OMP(critical(dg_take_start)) {
      self->start = shared->taken < search->starts ? shared->taken++ : -1;
    }
    if (self->start < 0) {
      return false;
    }
    const int64_t n = self->partition.objective.graph->n;
    dg_assign(&self->partition, search->labels + self->start * n);
    search->sweeps[self->start] = 0;
    self->pooled_loss = search->max_sweeps > 0 ? dg_pooled_loss(&self->partition) : 0;
    losses_of(search, self->start)[0] = dg_loss(&self->partition);
  }
  if (!going || search->sweeps[self->start] == search->max_sweeps) {
    finish_start(self, shared);
  }
  return true;
}

/* Counts a running start as further along with each sweep, since the number needed is unknown. */
static double share_done(const worker *workers, int32_t size, const queue *shared) {
  double done = shared->finished;
  for (int32_t w = 0; w < size; w++) {
    if (workers[w].start >= 0) {
      done += 1 - 10.0 / (10 + shared->search->sweeps[workers[w].start]);
    }
  }
  return done / shared->search->starts;
}

dg_status dg_run_search(dg_context *context, const dg_graph *graph, dg_search *search) {
  dg_objective objective = {.graph = graph,
                            .k = search->k,
                            .row_blocks = search->row_blocks,
                            .min_gain = {search->min_gain[0], search->min_gain[1]},
                            .likelihood = search->likelihood};
  if (!dg_complete_objective(context, &objective)) {
    return DG_NO_MEMORY;
  }
  const double sweep_work = graph->n * dg_pricing_work(&objective);
  const bool as_team = sweep_work > (objective.tabulated ? TABULATED_SWEEP : SPARSE_SWEEP) ||
                       (search->starts == 1 && !objective.tabulated && sweep_work > TEAM_WORK);
  const int32_t size = as_team ? 1 : DG_MIN(context->threads, search->starts);
  worker *workers = DG_NEW(context, worker, size);
  for (int32_t w = 0; w < size; w++) {
    if (workers == NULL ||
        !dg_new_partition(context, &objective, as_team ? context : NULL, &workers[w].partition) ||
        (search->max_sweeps > 0 &&
         !dg_new_sweeper(context, &workers[w].partition, &workers[w].sweeper))) {
      return DG_NO_MEMORY;
    }
    workers[w].start = -1;
  }
  queue shared = {.search = search};
  search->best = -1;
  while (shared.finished < search->starts) {
    if (as_team) {
      workers->partition.done = share_done(workers, size, &shared);
      take_step(workers, &shared);
    } else {
      const double began = dg_seconds();
      DG_PARALLEL_FOR(context)
      for (int32_t w = 0; w < size; w++) {
        while (take_step(&workers[w], &shared) &&
               fabs(dg_seconds() - began) < SECONDS_PER_MEETING) {
        }
      }
    }
    dg_poll(context, share_done(workers, size, &shared));
  }
  return DG_OK;
}
