#include "meet.h"

enum {
  RUN = 64, /* pairs or nodes that a thread takes at a time */
  POLL_RUNS = 64,
  WALK_NANOSECONDS = 5000,
  CACHE_LINE = 64
};

typedef struct {
  dg_walk_space space;
  dg_walk walk[2];
  char apart[CACHE_LINE]; /* from the next thread's */
} walker;

static walker *new_walkers(dg_context *context, const dg_walk_plan *plan, int64_t rounds) {
  walker *walkers = DG_NEW(context, walker, context->threads);
  for (int32_t thread = 0; walkers != NULL && thread < context->threads; thread++) {
    walker *one = &walkers[thread];
    if (!dg_new_sums(context, plan->links[0]->n, rounds, 2 * dg_walk_reach(plan),
                     &one->space.sums) ||
        !dg_new_walk(context, plan, &one->walk[0]) || !dg_new_walk(context, plan, &one->walk[1])) {
      return NULL;
    }
  }
  return walkers;
}

static dg_status status_of(const dg_context *context, const walker *walkers) {
  for (int32_t thread = 0; thread < context->threads; thread++) {
    if (walkers[thread].space.damaged) {
      return DG_DAMAGED;
    }
  }
  return DG_OK;
}

static void lay_out(const dg_front *front, dg_sums sums) {
  for (int32_t at = 0; at < front->size; at++) {
    *dg_sum_of(sums, front->node[at]) = front->scaled[at];
  }
}

static void clear(const dg_front *front, dg_sums sums) {
  for (int32_t at = 0; at < front->size; at++) {
    *dg_sum_of(sums, front->node[at]) = 0;
  }
}

static double overlap(const dg_front *front, dg_sums sums) {
  double total = 0;
  for (int32_t at = 0; at < front->size; at++) {
    total += front->scaled[at] * *dg_sum_of(sums, front->node[at]);
  }
  return total;
}

static double self_overlap(const dg_front *front) {
  double total = 0;
  for (int32_t at = 0; at < front->size; at++) {
    total += front->scaled[at] * front->scaled[at];
  }
  return total;
}

static void describe_end(const dg_walk *walk, int32_t steps, dg_sums sums, double *own) {
  const dg_front *first = &walk->front[0];
  own[0] = self_overlap(first);
  lay_out(first, sums);
  own[1] = overlap(&walk->front[1], sums);
  clear(first, sums);
  own[2] = self_overlap(&walk->front[1]);
  own[3] = self_overlap(&walk->front[steps - 1]);
  own[4] = 0;
  for (int32_t at = 0; at < first->size; at++) {
    const double root_degree = first->mass[at] / first->scaled[at];
    own[4] += first->mass[at] * root_degree * root_degree;
  }
}

/* `result` points at the pair's first column, and its columns are `stride` apart. */
static void meet_pair(const dg_walk_plan plans[2], const int32_t ends[2], walker *one,
                      double *result, int64_t stride) {
  const int32_t steps = plans->steps;
  const dg_sums sums = one->space.sums;
  dg_begin_round(sums);
  for (int32_t end = 0; end < 2; end++) {
    double own[DG_END_COLUMNS];
    dg_take_walk(&plans[end], ends[end], ends[1 - end], &one->space, &one->walk[end]);
    describe_end(&one->walk[end], steps, sums, own);
    for (int32_t column = 0; column < DG_END_COLUMNS; column++) {
      result[(2 * steps - 1 + end * DG_END_COLUMNS + column) * stride] = own[column];
    }
  }
  const dg_front *of_i = one->walk[0].front;
  const dg_front *of_j = one->walk[1].front;
  for (int64_t step = 0; step < steps; step++) {
    lay_out(&of_i[step], sums);
    if (step > 0) {
      result[(2 * step - 1) * stride] += overlap(&of_j[step - 1], sums) / 2;
    }
    result[2 * step * stride] = overlap(&of_j[step], sums);
    if (step + 1 < steps) {
      result[(2 * step + 1) * stride] = overlap(&of_j[step + 1], sums) / 2;
    }
    clear(&of_i[step], sums);
  }
}

dg_status dg_meet_walks(dg_context *context, const dg_walk_plan *plan, const dg_link_pairs *pairs,
                        double *result) {
  walker *walkers = new_walkers(context, plan, pairs->size);
  if (walkers == NULL) {
    return DG_NO_MEMORY;
  }
  const dg_walk_plan plans[2] = {*plan,
                                 {{plan->links[1], plan->links[0]}, plan->steps, plan->budget}};
  for (int64_t done = 0; done < pairs->size; done += (int64_t)RUN * POLL_RUNS) {
    const int64_t end = DG_MIN(done + (int64_t)RUN * POLL_RUNS, pairs->size);
    DG_PARALLEL_FOR_WORK(context, WALK_NANOSECONDS * (double)(end - done))
    for (int64_t run = done; run < end; run += RUN) {
      for (int64_t pair = run; pair < DG_MIN(run + RUN, end); pair++) {
        const int32_t ends[2] = {pairs->i[pair], pairs->j[pair]};
        meet_pair(plans, ends, &walkers[dg_thread()], result + pair, pairs->size);
      }
    }
    dg_poll(context, (double)end / (double)pairs->size);
  }
  return status_of(context, walkers);
}

/* Keeps `partner` and `mass` in descending order of mass. */
static void find_nearest(const dg_walk_plan *plan, int32_t source, int32_t count, walker *one,
                         int32_t *partner, double *mass) {
  dg_begin_round(one->space.sums);
  dg_take_walk(plan, source, DG_NO_NODE, &one->space, one->walk);
  const dg_front *last = &one->walk->front[plan->steps - 1];
  const dg_neighbours row = dg_neighbours_of(plan->links[0], source, &one->space.damaged);
  for (int32_t place = 0; place < count; place++) {
    partner[place] = source;
    mass[place] = 0;
  }
  for (int32_t at = 0; at < last->size; at++) {
    if (last->mass[at] <= mass[count - 1] || dg_has_node(row, last->node[at])) {
      continue;
    }
    int32_t place = count - 1;
    for (; place > 0 && mass[place - 1] < last->mass[at]; place--) {
      partner[place] = partner[place - 1];
      mass[place] = mass[place - 1];
    }
    partner[place] = last->node[at];
    mass[place] = last->mass[at];
  }
}

dg_status dg_nearest_by_walk(dg_context *context, const dg_walk_plan *plan, int32_t count,
                             int32_t *partner, double *mass) {
  walker *walkers = new_walkers(context, plan, plan->links[0]->n);
  if (walkers == NULL) {
    return DG_NO_MEMORY;
  }
  const int64_t n = plan->links[0]->n;
  for (int64_t done = 0; done < n; done += (int64_t)RUN * POLL_RUNS) {
    const int64_t end = DG_MIN(done + (int64_t)RUN * POLL_RUNS, n);
    DG_PARALLEL_FOR_WORK(context, WALK_NANOSECONDS * (double)(end - done))
    for (int64_t run = done; run < end; run += RUN) {
      for (int64_t node = run; node < DG_MIN(run + RUN, end); node++) {
        find_nearest(plan, (int32_t)node, count, &walkers[dg_thread()], partner + node * count,
                     mass + node * count);
      }
    }
    dg_poll(context, (double)end / (double)n);
  }
  return status_of(context, walkers);
}
