/* What the search maximises, for one set of pairs such as those between two blocks.
 *
 * Take N observed pairs, of which e are edges and c[l] have edge decoration l. Their squared error
 * about the shares c / N is 2 e - (e^2 + sum of c^2) / N, and their log-likelihood is
 * sum of c log(c / N) + (N - e) log(1 - e / N). The sum of e over the block pairs is fixed, so the
 * score is (e^2 + sum of c^2) / N, or the log-likelihood. Neither holds a term of the size of N,
 * whose rounding error would swamp the gain of a swap in a large sparse graph. */
#ifndef DG_OBJECTIVE_H
#define DG_OBJECTIVE_H

#include <math.h>

#include "../graph/sides.h"

/* What is fixed during a search. Channel c counts the pairs of code c + 1; "none" is implied. */
typedef struct {
  const dg_graph *graph;
  int32_t k;
  int32_t row_blocks;    /* in a two-mode graph the blocks of row nodes, which come first; or 0 */
  int32_t channels;      /* decorations - 1, and one more if any pair is unobserved */
  int32_t edge_channels; /* decorations - 1 */
  const int32_t *mirror; /* [channels] the channel of (j, i) from that of (i, j) */
  double min_gain[2];    /* by side: a swap or move must raise the score by more than this */
  double listed;         /* the pairs that are edges or unobserved */
  bool likelihood;
  bool tabulated; /* keep every node's links to every block, rather than read them from its row */
  bool wide;
  int32_t known;
  const double *terms; /* [known] count * log(count), for the likelihood */
} dg_objective;

/* A set of pairs, summed over the channels. */
typedef struct {
  double terms; /* the sum of dg_term(count) over the decorations other than "none" */
  double edges;
  double unobserved;
} dg_totals;

/* Fills in all but `graph`, `k`, `row_blocks`, `min_gain` and `likelihood`. */
bool dg_complete_objective(dg_context *context, dg_objective *objective);

/* 1 for a block of column nodes, and otherwise 0. */
static inline int32_t dg_side(const dg_objective *objective, int32_t block) {
  return objective->row_blocks > 0 && block >= objective->row_blocks;
}

/* The blocks that a node of `block` may be in. */
static inline dg_span dg_own_side(const dg_objective *objective, int32_t block) {
  return block < objective->row_blocks ? (dg_span){0, objective->row_blocks}
                                       : (dg_span){objective->row_blocks, objective->k};
}

static inline bool dg_have_pairs(const dg_objective *objective, int32_t a, int32_t b) {
  return objective->row_blocks == 0 || dg_side(objective, a) != dg_side(objective, b);
}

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
  const double none = observed - totals.edges;
  if (!likelihood) {
    return (totals.terms + totals.edges * totals.edges) / DG_MAX(observed, 1);
  }
  if (observed < objective->known || none <= 0) {
    return totals.terms + dg_term(objective, true, none) - dg_term(objective, true, observed);
  }
  return totals.terms + none * log1p(-totals.edges / observed) - totals.edges * log(observed);
}

#endif
