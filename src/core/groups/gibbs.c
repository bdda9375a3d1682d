#include "gibbs.h"

#include <math.h>

#include "../support/elementary.h"
#include "../support/random.h"

/* For each group: the edges that it costs a node of activity 1, one over its volume, and the log of
 * its size plus one. They are floats, so that the loops over groups are vectorised. */
enum { COST, PER_VOLUME, LOG_SIZE, GROUP_TERMS };

/* A group whose score is this far below the best has a chance that a float cannot add to 1. */
static const float OUT_OF_REACH = 17;

bool dg_new_gibbs(dg_context *context, const dg_grouping *groups, dg_gibbs *gibbs) {
  const int64_t rows = (int64_t)groups->capacity * groups->network->classes + DG_APART;
  *gibbs = (dg_gibbs){.load = DG_NEW(context, double, groups->capacity),
                      .terms = DG_NEW(context, float, (int64_t)GROUP_TERMS * groups->capacity),
                      .score = DG_NEW(context, float, groups->capacity + DG_APART),
                      .tally = DG_NEW(context, int32_t, rows),
                      .met = DG_NEW(context, int32_t, rows),
                      .wide = context->wide};
  return dg_new_rates(context, groups, &gibbs->rates) && gibbs->load && gibbs->terms &&
         gibbs->score && gibbs->tally && gibbs->met;
}

DG_INLINE float *terms_of(const dg_grouping *groups, const dg_gibbs *gibbs, int32_t which) {
  return gibbs->terms + (int64_t)which * groups->capacity;
}

DG_INLINE void note_group(const dg_grouping *groups, dg_gibbs *gibbs, int32_t r) {
  terms_of(groups, gibbs, PER_VOLUME)[r] = (float)(1 / groups->volume[r]);
  terms_of(groups, gibbs, LOG_SIZE)[r] = dg_log((float)groups->size[r] + 1);
}

/* Adds `volume` to group s as the others' loads see it. */
DG_INLINE void add_load(const dg_grouping *groups, dg_gibbs *gibbs, int32_t s, double volume) {
  const float *rate = gibbs->rates.rate + dg_cell(groups, s, 0);
  float *cost = terms_of(groups, gibbs, COST);
  double *load = gibbs->load;
  DG_SIMD
  for (int32_t r = 0; r < groups->k; r++) {
    load[r] += volume * rate[r];
    cost[r] = (float)load[r];
  }
}

/* The gamma prior of the rate within a group has the rate parameter shape x volume / (mean x total
 * volume). So a node that joins adds shape x log(1 + activity / volume) to the log prior, and takes
 * away a multiple of its activity, with which the load starts. */
DG_INLINE void begin_sweep(const dg_grouping *groups, dg_gibbs *gibbs) {
  const dg_prior *prior = &groups->prior[DG_WITHIN];
  const double price = dg_grid_value(prior->shape) / (prior->mean * groups->network->volume);
  for (int32_t r = 0; r < groups->k; r++) {
    gibbs->load[r] = price * gibbs->rates.rate[dg_cell(groups, r, r)];
    note_group(groups, gibbs, r);
  }
  for (int32_t s = 0; s < groups->k; s++) {
    add_load(groups, gibbs, s, groups->volume[s]);
  }
}

DG_INLINE void add_row(float *restrict score, const float *restrict row, float times, int32_t first,
                       int32_t end) {
  DG_SIMD
  for (int32_t r = first; r < end; r++) {
    score[r] += times * row[r];
  }
}

/* The log posterior, less a constant, of node i's being in each group that is open to it, but for
 * its edges. */
DG_INLINE void score_groups(const dg_grouping *groups, dg_gibbs *gibbs, int32_t i) {
  const dg_network *network = groups->network;
  const dg_graph *edges = &network->edges;
  const dg_graph *gaps = &network->gaps;
  const int32_t own = groups->label[i];
  const int32_t first = groups->first[own];
  const int32_t end = groups->end[own];
  const float activity = (float)network->activity[i];
  const float shape = edges->rows > 0 ? 0 : (float)dg_grid_value(groups->prior[DG_WITHIN].shape);
  const float *cost = terms_of(groups, gibbs, COST);
  const float *per_volume = terms_of(groups, gibbs, PER_VOLUME);
  const float *log_size = terms_of(groups, gibbs, LOG_SIZE);
  const float *to_itself = gibbs->rates.rate + dg_cell(groups, own, 0);
  float *restrict score = gibbs->score;
  DG_SIMD
  for (int32_t r = first; r < end; r++) {
    score[r] = log_size[r] + shape * dg_log(1 + activity * per_volume[r]) -
               activity * (cost[r] - activity * to_itself[r]);
  }
  const double others = fmax(groups->volume[own] - network->activity[i], 1e-12);
  score[own] = dg_log((float)groups->size[own]) +
               shape * dg_log((float)(groups->volume[own] / others)) -
               activity * (cost[own] - activity * to_itself[own]);
  for (int32_t entry = gaps->start[i]; entry < gaps->start[i + 1]; entry++) {
    add_row(score, gibbs->rates.rate + dg_cell(groups, groups->label[gaps->node[entry]], 0),
            (float)network->gap[gaps->code[entry] - 1], first, end);
  }
}

/* Adds the node's edges to its scores. Many share a row of the rates, so they are tallied first. A
 * node's own edges are among those that the mean rates of its group were made from, which a
 * `greedy` sweep must allow for. */
DG_INLINE void score_edges(const dg_grouping *groups, dg_gibbs *gibbs, int32_t i, bool greedy) {
  const dg_graph *edges = &groups->network->edges;
  const int32_t classes = groups->network->classes;
  const int32_t own = groups->label[i];
  int32_t *restrict tally = gibbs->tally;
  int32_t *restrict met = gibbs->met;
  int32_t rows = 0;
  for (int32_t entry = edges->start[i], end = edges->start[i + 1]; entry < end; entry++) {
    const int32_t row = groups->label[edges->node[entry]] * classes + edges->code[entry] - 1;
    met[rows] = row;
    rows += tally[row]++ == 0;
  }
  float discount = 0;
  for (int32_t place = 0; place < rows; place++) {
    const int64_t row = (int64_t)met[place] * groups->k;
    const float count = (float)tally[met[place]];
    tally[met[place]] = 0;
    add_row(gibbs->score, gibbs->rates.log_rate + row, count, groups->first[own], groups->end[own]);
    if (greedy) {
      discount +=
          count * (gibbs->rates.log_rate_without[row + own] - gibbs->rates.log_rate[row + own]);
    }
  }
  gibbs->score[own] += discount;
}

DG_INLINE int32_t count_above(const float *score, float bar, int32_t first, int32_t end) {
  int32_t count = 0;
  DG_OMP(simd reduction(+ : count))
  for (int32_t r = first; r < end; r++) {
    count += score[r] > bar;
  }
  return count;
}

DG_INLINE int32_t best_group(const float *score, int32_t own, int32_t first, int32_t end) {
  int32_t best = own;
  float top = score[own];
  for (int32_t r = first; r < end; r++) {
    if (score[r] > top) {
      top = score[r];
      best = r;
    }
  }
  return best;
}

/* `listed` is scratch for the groups that have a chance. */
DG_INLINE int32_t draw_group(float *score, int32_t *listed, int32_t best, int32_t first,
                             int32_t end, uint64_t *random) {
  const float top = score[best];
  int32_t count = 0;
  for (int32_t r = first; r < end; r++) {
    listed[count] = r;
    count += score[r] > top - OUT_OF_REACH;
  }
  float sum = 0;
  for (int32_t place = 0; place < count; place++) {
    sum += dg_exp(score[listed[place]] - top);
    score[listed[place]] = sum;
  }
  const float drawn = (float)dg_uniform(random) * sum;
  for (int32_t place = 0; place < count; place++) {
    if (drawn < score[listed[place]]) {
      return listed[place];
    }
  }
  return best;
}

typedef struct {
  bool greedy;
  const int32_t *anchor;
  float pull; /* added to the score of the anchor's group */
} sweep_rule;

DG_INLINE int32_t sweep(dg_grouping *groups, dg_gibbs *gibbs, sweep_rule rule) {
  int32_t moved = 0;
  const float reach = rule.greedy ? 0 : OUT_OF_REACH;
  uint64_t random = groups->random;
  begin_sweep(groups, gibbs);
  for (int32_t i = 0; i < groups->network->edges.n; i++) {
    const int32_t own = groups->label[i];
    const int32_t first = groups->first[own];
    const int32_t end = groups->end[own];
    if (groups->size[own] == 1 || end - first == 1) {
      continue;
    }
    score_groups(groups, gibbs, i);
    score_edges(groups, gibbs, i, rule.greedy);
    if (rule.anchor != NULL) {
      gibbs->score[rule.anchor[i]] += rule.pull;
    }
    if (count_above(gibbs->score, gibbs->score[own] - reach, first, end) <= !rule.greedy) {
      continue;
    }
    const int32_t best = best_group(gibbs->score, own, first, end);
    const int32_t to =
        rule.greedy ? best : draw_group(gibbs->score, gibbs->met, best, first, end, &random);
    if (to != own) {
      dg_move_node(groups, i, to);
      add_load(groups, gibbs, own, -groups->network->activity[i]);
      add_load(groups, gibbs, to, groups->network->activity[i]);
      note_group(groups, gibbs, own);
      note_group(groups, gibbs, to);
      moved++;
    }
  }
  groups->random = random;
  return moved;
}

static DG_WIDE int32_t sweep_wide(dg_grouping *groups, dg_gibbs *gibbs, sweep_rule rule) {
  return sweep(groups, gibbs, rule);
}

static int32_t run_sweep(dg_grouping *groups, dg_gibbs *gibbs, sweep_rule rule) {
  return gibbs->wide ? sweep_wide(groups, gibbs, rule) : sweep(groups, gibbs, rule);
}

void dg_random_sweep(dg_grouping *groups, dg_gibbs *gibbs, const int32_t *anchor, double slack) {
  dg_step_priors(groups, gibbs->turns++);
  dg_draw_rates(groups, &gibbs->rates);
  run_sweep(groups, gibbs, (sweep_rule){false, anchor, (float)-log(slack)});
}

int32_t dg_greedy_sweep(dg_grouping *groups, dg_gibbs *gibbs) {
  dg_mean_rates(groups, &gibbs->rates);
  return run_sweep(groups, gibbs, (sweep_rule){.greedy = true});
}
