#include "evidence.h"

#include <math.h>

#include "../support/random.h"

static const double LOG_2 = 0.6931471805599453;
static const double LOG_2_PI = 1.8378770664093453;

/* A sum over the grid stops at terms this far, in logarithms, below its largest. */
static const double NEGLIGIBLE = 6;

/* log Gamma(x) less a constant, to 1e-8 for x >= 8. The C library's lgamma() writes to a global. */
static double stirling(double x) {
  return (x - 0.5) * log(x) - x + (1 - 1 / (30 * x * x)) / (12 * x);
}

double dg_log_rising(double x, int32_t count) {
  enum { BY_PRODUCT = 8 };
  const int32_t factors = x >= BY_PRODUCT && count > BY_PRODUCT ? 0 : DG_MIN(count, BY_PRODUCT);
  double product = 1;
  for (int32_t factor = 0; factor < factors; factor++) {
    product *= x + factor;
  }
  return (factors > 0 ? log(product) : 0) +
         (count > factors ? stirling(x + count) - stirling(x + factors) : 0);
}

/* Poisson edges with a gamma rate are negative binomial. */
static double edge_evidence(const dg_prior *prior, const dg_block *block) {
  const double shape = dg_grid_value(prior->shape);
  const double spread = prior->mean * block->scale / shape;
  const double none = -(shape + block->edges) * log(1 + spread * block->exposure);
  if (block->edges == 0) {
    return none;
  }
  return none + dg_log_rising(shape, block->edges) + block->edges * log(spread);
}

static double class_evidence(const dg_network *network, const dg_prior *prior,
                             const dg_block *block) {
  if (network->classes == 1 || block->edges == 0) {
    return 0;
  }
  const double concentration = dg_grid_value(prior->concentration);
  double sum = 0;
  for (int32_t first = 0; first < network->classes; first += network->stratum_size) {
    sum -= dg_log_rising(concentration, dg_stratum_edges(network, block, first));
  }
  for (int32_t mark = 0; mark < network->classes; mark++) {
    const int32_t fold = dg_fold(network, block, mark);
    const int32_t count = dg_outcome_count(block, mark, fold);
    if (count > 0) {
      const double weight = fold * concentration * network->share[mark];
      sum += (dg_log_rising(weight, count) - (fold - 1) * count * LOG_2) / fold;
    }
  }
  return sum;
}

double dg_block_evidence(const dg_grouping *groups, const dg_block *block) {
  const dg_prior *prior = &groups->prior[block->kind];
  return edge_evidence(prior, block) + class_evidence(groups->network, prior, block);
}

/* What is summed over the blocks of one kind. The slope and curvature are in the log of the mean,
 * and the information is the curvature where the mean suits every block. */
typedef enum { EDGES, CLASSES, SLOPE, CURVATURE, INFORMATION } term;

DG_INLINE double block_term(const dg_network *network, const dg_prior *prior, const dg_block *block,
                            term which) {
  const double shape = dg_grid_value(prior->shape);
  const double expected = prior->mean * block->scale * block->exposure;
  const double pull = shape / (shape + expected);
  switch (which) {
  case EDGES:
    return edge_evidence(prior, block);
  case CLASSES:
    return class_evidence(network, prior, block);
  case SLOPE:
    return pull * (block->edges - expected);
  case CURVATURE:
    return (shape + block->edges) * pull * (1 - pull);
  default:
    return shape * block->edges / (shape + block->edges);
  }
}

DG_INLINE double sum_blocks(const dg_grouping *groups, int32_t kind, const dg_prior *prior,
                            term which) {
  double sum = 0;
  for (int32_t r = 0; r < groups->k; r++) {
    const int32_t end = kind == DG_WITHIN ? r + 1 : groups->k;
    for (int32_t s = kind == DG_WITHIN ? r : r + 1; s < end; s++) {
      if (dg_groups_meet(groups, r, s)) {
        const dg_block block = dg_block_of(groups, r, s);
        sum += block_term(groups->network, prior, &block, which);
      }
    }
  }
  return sum;
}

/* With the density of the log of the mean. */
static double edges_and_mean(const dg_grouping *groups, int32_t kind, const dg_prior *prior) {
  return sum_blocks(groups, kind, prior, EDGES) + log(prior->mean) - prior->mean;
}

/* Moves the mean to its mode by Newton's method, and integrates over it by Laplace's. */
static double integrate_mean(const dg_grouping *groups, int32_t kind, dg_prior *prior) {
  enum { MOST_STEPS = 40 };
  double curvature = 1;
  for (int32_t step = 0; step < MOST_STEPS; step++) {
    const double slope = sum_blocks(groups, kind, prior, SLOPE) + 1 - prior->mean;
    curvature = sum_blocks(groups, kind, prior, CURVATURE) + prior->mean;
    prior->mean *= exp(fmax(-1, fmin(1, slope / curvature)));
    if (slope * slope < 0.01 * curvature) {
      break;
    }
  }
  return edges_and_mean(groups, kind, prior) + (LOG_2_PI - log(curvature)) / 2;
}

/* The log of the mean over the grid of shapes (EDGES) or of concentrations (CLASSES). It walks each
 * way from the present point, and leaves the prior at the best. */
static double integrate_grid(dg_grouping *groups, int32_t kind, term which) {
  const dg_prior start = groups->prior[kind];
  double top = -INFINITY;
  double sum = 0; /* in units of exp(top) */
  for (int32_t way = 1; way >= -1; way -= 2) {
    dg_prior prior = start;
    int32_t *place = which == EDGES ? &prior.shape : &prior.concentration;
    for (*place -= way < 0; *place >= 0 && *place < DG_GRID_POINTS; *place += way) {
      const double value = which == EDGES ? integrate_mean(groups, kind, &prior)
                                          : sum_blocks(groups, kind, &prior, CLASSES);
      if (value > top) {
        sum *= exp(top - value);
        top = value;
        groups->prior[kind] = prior;
      }
      sum += exp(value - top);
      if (value < top - NEGLIGIBLE) {
        break;
      }
    }
  }
  return top + log(sum / DG_GRID_POINTS);
}

static bool has_blocks(const dg_grouping *groups, int32_t kind) {
  return kind == DG_WITHIN ? groups->row_groups == 0 : groups->k > 1;
}

/* Of the partition, whichever way its groups are numbered. */
static double log_partition_prior(const dg_grouping *groups) {
  const dg_graph *edges = &groups->network->edges;
  double sum = 0;
  for (int32_t r = 0; r < groups->k; r++) {
    sum += dg_log_rising(1, groups->size[r]);
  }
  for (int32_t side = 0; side <= (edges->rows > 0); side++) {
    const int32_t n = side == 0 && edges->rows > 0 ? edges->rows : edges->n - edges->rows;
    const int32_t k = dg_groups_on_side(groups, side);
    const double sizes = dg_log_rising(n - k + 1, k - 1) - dg_log_rising(1, k - 1);
    sum += dg_log_rising(1, k) - sizes - dg_log_rising(1, n);
  }
  return sum;
}

double dg_fit_priors(dg_grouping *groups) {
  double sum = log_partition_prior(groups);
  for (int32_t kind = 0; kind < DG_KINDS; kind++) {
    if (has_blocks(groups, kind)) {
      sum += integrate_grid(groups, kind, EDGES);
      sum += groups->network->classes > 1 ? integrate_grid(groups, kind, CLASSES) : 0;
    }
  }
  return sum;
}

static void step_prior(dg_grouping *groups, int32_t kind, int32_t turn) {
  enum { MEAN, SHAPE, CONCENTRATION };
  /* In standard deviations: about the best reach for a uniform step on a normal density. */
  const double reach = 4;
  const dg_prior *now = &groups->prior[kind];
  dg_prior next = *now;
  const double step = 2 * dg_uniform(&groups->random) - 1;
  if (turn == MEAN) {
    next.mean *= exp(reach * step / sqrt(1 + sum_blocks(groups, kind, now, INFORMATION)));
  } else {
    int32_t *place = turn == SHAPE ? &next.shape : &next.concentration;
    *place += (step < 0 ? -1 : 1) * (1 + (int32_t)(3 * fabs(step)));
    if (*place < 0 || *place >= DG_GRID_POINTS) {
      return;
    }
  }
  const double gain =
      turn == CONCENTRATION
          ? sum_blocks(groups, kind, &next, CLASSES) - sum_blocks(groups, kind, now, CLASSES)
          : edges_and_mean(groups, kind, &next) - edges_and_mean(groups, kind, now);
  if (dg_uniform(&groups->random) < exp(gain)) {
    groups->prior[kind] = next;
  }
}

void dg_step_priors(dg_grouping *groups, int32_t turn) {
  for (int32_t kind = 0; kind < DG_KINDS; kind++) {
    if (has_blocks(groups, kind)) {
      step_prior(groups, kind, turn % (2 + (groups->network->classes > 1)));
    }
  }
}
