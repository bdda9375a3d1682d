/* The probability of a network and its partition, with the rates and the distributions of classes
 * integrated out. All logarithms leave out one constant that depends on the network alone.
 *
 * A rate is gamma, with the shape and mean of its kind: between groups or within one. The mean
 * within is divided by the group's share of the volume, so that it stands for the share of a
 * group's edges that stay inside, whatever its size. A distribution of classes is Dirichlet about
 * the overall shares, with the concentration of its kind. Shapes and concentrations are uniform on
 * a grid, and means are standard exponential. A partition is uniform in the number of groups, then
 * in their sizes, then in the labels, on each side. */
#ifndef DG_EVIDENCE_H
#define DG_EVIDENCE_H

#include "grouping.h"

enum { DG_GRID_POINTS = 16 };

/* From 1/16, where most pairs of groups have next to no edges, to 2048, where all are alike. */
static inline double dg_grid_value(int32_t place) {
  return (double)(1U << (uint32_t)place) / 16;
}

/* What the pairs between two groups, or within one, hold. */
typedef struct {
  int32_t kind;
  int32_t edges;
  double exposure;
  double scale;         /* of the prior mean of the rate */
  const int32_t *marks; /* [classes], as in dg_grouping */
} dg_block;

static inline dg_block dg_within_block(const dg_network *network, int32_t ends, double volume,
                                       double lacking, const int32_t *marks) {
  return (dg_block){DG_WITHIN, ends / 2, DG_MAX(volume * volume - lacking, 0) / 2,
                    network->volume / volume, marks};
}

static inline dg_block dg_block_of(const dg_grouping *groups, int32_t r, int32_t s) {
  const int64_t cell = dg_cell(groups, r, s);
  const int32_t *marks = groups->marks + cell * groups->network->classes;
  if (r == s) {
    return dg_within_block(groups->network, groups->ends[cell], groups->volume[r],
                           groups->squares[r] + groups->gaps[cell], marks);
  }
  const double exposure = groups->volume[r] * groups->volume[s] - groups->gaps[cell];
  return (dg_block){DG_BETWEEN, groups->ends[cell], DG_MAX(exposure, 0), 1, marks};
}

/* Within a group a class cannot be told from its mirror image, so the two are one outcome. This is
 * the number of classes, 1 or 2, that share the outcome of `mark`. */
static inline int32_t dg_fold(const dg_network *network, const dg_block *block, int32_t mark) {
  return 1 + (block->kind == DG_WITHIN && dg_mirror_class(network, mark) != mark);
}

/* The edges with that outcome. */
static inline int32_t dg_outcome_count(const dg_block *block, int32_t mark, int32_t fold) {
  return block->kind == DG_WITHIN && fold == 1 ? block->marks[mark] / 2 : block->marks[mark];
}

/* The edges of the stratum that begins at the class `first`. */
static inline int32_t dg_stratum_edges(const dg_network *network, const dg_block *block,
                                       int32_t first) {
  int32_t sum = 0;
  for (int32_t mark = first; mark < first + network->stratum_size; mark++) {
    sum += block->marks[mark];
  }
  return block->kind == DG_WITHIN ? sum / 2 : sum;
}

/* log(x (x + 1) ... (x + count - 1)) for x > 0. */
double dg_log_rising(double x, int32_t count);

/* Under the present priors. */
double dg_block_evidence(const dg_grouping *groups, const dg_block *block);

/* Sets the priors to their most probable values, and returns the log probability of the network and
 * the partition with the priors integrated out too. */
double dg_fit_priors(dg_grouping *groups);

/* A Metropolis step for the priors given the partition. `turn` says which of their numbers. */
void dg_step_priors(dg_grouping *groups, int32_t turn);

#endif
