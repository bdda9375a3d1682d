/* The probabilities that a weighted average of histograms gives to pairs of nodes. */
#ifndef DG_MIXTURE_H
#define DG_MIXTURE_H

#include "../support/context.h"

/* The probability of decoration l at the pair (i, j) is prob[l][label j][label i]. With `effects`,
 * that is multiplied by boost(i, l) boost(j, mirror[l]) and scaled to sum to 1, where boost(i, l)
 * is the exponential of the sum over factors f of design[f][l] effects[f][i]. */
typedef struct {
  int32_t n, k, decorations, factors;
  const int32_t *labels; /* [n] from 1, and unchecked: a look-up must not cost a pass over them */
  const double *prob;    /* [decorations][k][k] */
  const double *design;  /* [factors][decorations] each 0 or 1 */
  const int32_t *mirror; /* [decorations], or NULL without direction */
  const double *effects; /* [factors][n], or NULL */
} dg_member;

typedef struct {
  int64_t size;
  const int32_t *i, *j; /* [size] */
  const int32_t *codes; /* [size] to ask for one decoration of each pair, or NULL for all */
} dg_queries;

/* The node's block from 0, or -1 if its label is damaged. */
static inline int32_t dg_member_block(const dg_member *member, int64_t node) {
  const int32_t label = member->labels[node];
  return label >= 1 && label <= member->k ? label - 1 : -1;
}

/* Adds `weight` times the member's probabilities to sum[decorations, or 1][size]. Gives DG_DAMAGED
 * if a label, effect or probability that it reads is not valid. */
dg_status dg_add_member(dg_context *context, const dg_member *member, double weight,
                        const dg_queries *pairs, double *sum);

#endif
