/* The numbers of groups mean nothing, so draws must be renumbered before they are compared. */
#ifndef DG_ALIGN_H
#define DG_ALIGN_H

#include "../support/context.h"

typedef struct {
  int32_t n;
  int32_t k;
  int32_t draws;
  const int32_t *reference; /* [n] */
  int32_t *labels;          /* [draws][n] renumbered in place */
} dg_alignment;

/* Matches each draw's groups to those of the reference, the largest overlap first. Groups that are
 * left are matched in order, which keeps them on their side of a two-mode network. */
dg_status dg_align_draws(dg_context *context, const dg_alignment *job);

#endif
