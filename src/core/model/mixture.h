/* The probabilities that a weighted average of histograms gives to pairs of nodes. */
#ifndef DG_MIXTURE_H
#define DG_MIXTURE_H

#include "../support/context.h"

/* prob[l][label i][label j], or with `effects` that times
 * exp(sum over factors f of design[f][l] (effects[f][i] + effects[f][j])), scaled to sum to 1. */
typedef struct {
  int32_t n, k, decorations, factors;
  const int32_t *labels; /* [n] */
  const double *prob;    /* [decorations][k][k] */
  const double *design;  /* [factors][decorations] each 0 or 1 */
  const double *effects; /* [factors][n], or NULL */
} dg_member;

typedef struct {
  int64_t size;
  const int32_t *i, *j; /* [size] */
  const int32_t *codes; /* [size] to ask for one decoration of each pair, or NULL for all */
} dg_queries;

/* Adds `weight` times the member's probabilities to sum[decorations, or 1][size]. */
dg_status dg_add_member(dg_context *context, const dg_member *member, double weight,
                        const dg_queries *pairs, double *sum);

#endif
