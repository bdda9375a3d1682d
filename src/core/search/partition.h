/* A partition of the nodes into blocks, with the counts that its loss depends on.
 *
 * Least squares over a fixed partition equals the number of observed pairs minus the sum of
 * count^2 / pairs, and the log-likelihood is the sum of count * log(count / pairs). The search
 * maximises either sum, the score, and never forms the probabilities. */
#ifndef DG_PARTITION_H
#define DG_PARTITION_H

#include <math.h>

#include "../graph/graph.h"

/* What is fixed during a search. Channel c counts the pairs of code c + 1; "none" is implied. */
typedef struct {
  const dg_graph *graph;
  int32_t k;
  int32_t channels; /* decorations - 1, and one more if any pair is unobserved */
  double min_gain;  /* a swap or move must raise the score by more than this */
  bool likelihood;
  bool tabulated; /* keep every node's links to every block, rather than read them from its row */
  bool wide;
  int32_t known;
  const double *terms; /* [known] count * log(count), for the likelihood */
} dg_objective;

/* A set of pairs, such as those between two blocks, summed over the channels. */
typedef struct {
  double terms; /* the sum of dg_term(count) over the decorations other than "none" */
  double edges;
  double unobserved;
} dg_totals;

typedef struct {
  dg_objective objective;
  int32_t *label;    /* [n] */
  int32_t *size;     /* [k] */
  int32_t *count;    /* [k][k][channels] symmetric, of unordered pairs */
  dg_totals *totals; /* [k][k] symmetric */
  double *score;     /* [k][k] symmetric */
  uint16_t *links;   /* [k][channels][stride] each node's links to a block, if tabulated */
  int64_t stride;
  int64_t *sums; /* [k] scratch */
  dg_row *row;   /* scratch */
} dg_partition;

/* `likelihood` repeats the objective's, so that a caller can make it a constant. */
static inline double dg_term(const dg_objective *objective, bool likelihood, double count) {
  if (likelihood) {
    return count < objective->known ? objective->terms[count > 0 ? (int32_t)count : 0]
                                    : count * log(count);
  }
  return count * count;
}

/* The score of `pairs` pairs, observed or not. */
static inline double dg_score(const dg_objective *objective, bool likelihood, dg_totals totals,
                              double pairs) {
  const double observed = pairs - totals.unobserved;
  const double terms = totals.terms + dg_term(objective, likelihood, observed - totals.edges);
  return likelihood ? terms - dg_term(objective, true, observed) : terms / DG_MAX(observed, 1);
}

static inline double dg_pairs_within(double size) {
  return size * (size - 1) / 2;
}

static inline double dg_block_pairs(const dg_partition *partition, int32_t a, int32_t b) {
  const double size = partition->size[a];
  return a == b ? dg_pairs_within(size) : size * partition->size[b];
}

bool dg_new_partition(dg_context *context, const dg_objective *objective, dg_partition *partition);

/* Sets the labels, and counts from scratch. */
void dg_assign(dg_partition *partition, const int32_t *labels);

/* Changes one node's label, the sizes and the table of links. The counts are the caller's job. */
void dg_relabel(dg_partition *partition, int32_t node, int32_t block);

/* Over ordered pairs, divided by n^2: the squared error, or minus the log-likelihood. */
double dg_loss(const dg_partition *partition);

/* counts[decorations][k][k], "none" included. */
void dg_export_counts(const dg_partition *partition, double *counts);

#endif
