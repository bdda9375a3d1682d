/* Rescaling a member's decorations, so that it expects as many pairs of each as were observed. */
#ifndef DG_MIXTURE_TOTALS_H
#define DG_MIXTURE_TOTALS_H

#include "mixture.h"

/* A sum over all pairs of nodes is taken over pairs of groups. The nodes of a group share a block,
 * and have much the same effects. Groups are numbered in the order of their blocks. */
typedef struct {
  int32_t groups;
  const int32_t *group; /* [n] */
  const double *pairs;  /* [k][k] the observed pairs between two blocks */
  const double *target; /* [decorations] the totals to reach, which sum to the observed pairs */
  bool oriented;        /* whether they count a pair as seen from its lower block, and not half from
                           each end */
} dg_totals;

/* Finds scale[decorations], by which to multiply the member's probabilities before they are scaled
 * to sum to 1. */
dg_status dg_match_totals(dg_context *context, const dg_member *member, const dg_totals *totals,
                          double *scale);

#endif
