#include "rates.h"

#include <math.h>
#include <string.h>

#include "../support/random.h"

/* Below this a rate is as good as zero, and as a float it would be slow to work with. */
static const double LEAST_RATE = 1e-20;

bool dg_new_rates(dg_context *context, const dg_grouping *groups, dg_rates *rates) {
  const int64_t cells = (int64_t)groups->capacity * groups->capacity;
  const int32_t classes = groups->network->classes;
  *rates = (dg_rates){DG_NEW(context, float, cells), DG_NEW(context, float, cells *classes),
                      DG_NEW(context, float, cells *classes), DG_NEW(context, double, classes)};
  return rates->rate && rates->log_rate && rates->log_rate_without && rates->scratch;
}

/* Marsaglia's polar method. */
static double draw_normal(uint64_t *random) {
  for (;;) {
    const double x = 2 * dg_uniform(random) - 1;
    const double y = 2 * dg_uniform(random) - 1;
    const double square = x * x + y * y;
    if (square < 1 && square > 0) {
      return x * sqrt(-2 * log(square) / square);
    }
  }
}

/* The log of a gamma variate, by Marsaglia and Tsang's method. A small shape's variate is that of
 * shape + 1 times a power of a uniform, which only its logarithm can hold. */
static double draw_log_gamma(uint64_t *random, double shape) {
  const double boost = shape < 1 ? log(1 - dg_uniform(random)) / shape : 0;
  const double centre = shape + (shape < 1) - 1.0 / 3;
  const double spread = 1 / sqrt(9 * centre);
  for (;;) {
    const double x = draw_normal(random);
    const double root = 1 + spread * x;
    const double cube = root * root * root;
    const double u = 1 - dg_uniform(random);
    if (root > 0 &&
        (u < 1 - 0.0331 * x * x * x * x || log(u) < x * x / 2 + centre * (1 - cube + log(cube)))) {
      return boost + log(centre * cube);
    }
  }
}

/* Leaves in `log_share` the logs of a Dirichlet draw for the stratum that begins at `first`. */
static void draw_classes(dg_grouping *groups, const dg_block *block, int32_t first,
                         double *log_share) {
  const dg_network *network = groups->network;
  const double concentration = dg_grid_value(groups->prior[block->kind].concentration);
  const int32_t end = first + network->stratum_size;
  double top = -INFINITY;
  for (int32_t mark = first; mark < end; mark++) {
    const int32_t fold = dg_fold(network, block, mark);
    const int32_t image = dg_mirror_class(network, mark);
    if (fold == 2 && image < mark) {
      log_share[mark] = log_share[image];
      continue;
    }
    const double shape =
        fold * concentration * network->share[mark] + dg_outcome_count(block, mark, fold);
    log_share[mark] = draw_log_gamma(&groups->random, shape) - (fold == 2 ? log(2) : 0);
    top = fmax(top, log_share[mark]);
  }
  double sum = 0;
  for (int32_t mark = first; mark < end; mark++) {
    sum += exp(log_share[mark] - top);
  }
  const double log_sum = top + log(sum);
  for (int32_t mark = first; mark < end; mark++) {
    log_share[mark] -= log_sum;
  }
}

static void set_both_ways(const dg_grouping *groups, float *table, int32_t r, int32_t s,
                          int32_t mark, double value) {
  table[dg_rate_row(groups, s, mark) + r] = (float)value;
  table[dg_rate_row(groups, r, dg_mirror_class(groups->network, mark)) + s] = (float)value;
}

static void set_rate(const dg_grouping *groups, dg_rates *rates, int32_t r, int32_t s,
                     double value) {
  rates->rate[dg_cell(groups, r, s)] = rates->rate[dg_cell(groups, s, r)] =
      value < LEAST_RATE ? 0 : (float)value;
}

/* The rate parameter of the block's gamma posterior. */
static double posterior_exposure(const dg_grouping *groups, const dg_block *block) {
  const dg_prior *prior = &groups->prior[block->kind];
  return dg_grid_value(prior->shape) / (prior->mean * block->scale) + block->exposure;
}

void dg_draw_rates(dg_grouping *groups, dg_rates *rates) {
  const int32_t classes = groups->network->classes;
  memset(rates->rate, 0, (size_t)groups->k * groups->k * sizeof(float));
  for (int32_t r = 0; r < groups->k; r++) {
    for (int32_t s = r; s < groups->k; s++) {
      if (!dg_groups_meet(groups, r, s)) {
        continue;
      }
      const dg_block block = dg_block_of(groups, r, s);
      const double shape = dg_grid_value(groups->prior[block.kind].shape) + block.edges;
      const double log_rate =
          draw_log_gamma(&groups->random, shape) - log(posterior_exposure(groups, &block));
      set_rate(groups, rates, r, s, exp(log_rate));
      for (int32_t first = 0; classes > 1 && first < classes;
           first += groups->network->stratum_size) {
        draw_classes(groups, &block, first, rates->scratch);
      }
      for (int32_t mark = 0; mark < classes; mark++) {
        set_both_ways(groups, rates->log_rate, r, s, mark, log_rate + rates->scratch[mark]);
      }
    }
  }
}

/* The posterior mean rate of edges, with `fewer` of them than there are. */
static double mean_rate(const dg_grouping *groups, const dg_block *block, int32_t fewer) {
  const double shape = dg_grid_value(groups->prior[block->kind].shape);
  return (shape + block->edges - fewer) / posterior_exposure(groups, block);
}

/* The log of the same for a class, whose stratum has these `edges`. */
static double log_class_rate(const dg_grouping *groups, const dg_block *block, int32_t mark,
                             int32_t edges, int32_t fewer) {
  const double concentration = dg_grid_value(groups->prior[block->kind].concentration);
  const int32_t fold = dg_fold(groups->network, block, mark);
  const double count = dg_outcome_count(block, mark, fold) - fewer;
  return log(mean_rate(groups, block, fewer) *
             (concentration * groups->network->share[mark] + count / fold) /
             (concentration + edges - fewer));
}

static void set_mean_rates(const dg_grouping *groups, dg_rates *rates, int32_t r, int32_t s) {
  const dg_network *network = groups->network;
  const dg_block block = dg_block_of(groups, r, s);
  set_rate(groups, rates, r, s, mean_rate(groups, &block, 0));
  for (int32_t first = 0; first < network->classes; first += network->stratum_size) {
    const int32_t edges = dg_stratum_edges(network, &block, first);
    for (int32_t mark = first; mark < first + network->stratum_size; mark++) {
      const double log_rate = log_class_rate(groups, &block, mark, edges, 0);
      set_both_ways(groups, rates->log_rate, r, s, mark, log_rate);
      set_both_ways(groups, rates->log_rate_without, r, s, mark,
                    block.marks[mark] > 0 ? log_class_rate(groups, &block, mark, edges, 1)
                                          : log_rate);
    }
  }
}

void dg_mean_rates(const dg_grouping *groups, dg_rates *rates) {
  memset(rates->rate, 0, (size_t)groups->k * groups->k * sizeof(float));
  for (int32_t r = 0; r < groups->k; r++) {
    for (int32_t s = r; s < groups->k; s++) {
      if (dg_groups_meet(groups, r, s)) {
        set_mean_rates(groups, rates, r, s);
      }
    }
  }
}
