/* The surface given the nodes' positions: a step toward its posterior mode, and a draw around it.
 */
#ifndef DG_POSTERIOR_H
#define DG_POSTERIOR_H

#include "prior.h"
#include "surface.h"

typedef struct {
  const dg_surface *surface;
  dg_prior *priors;  /* [channels] */
  double *mode;      /* [coefficients] */
  double *draw;      /* [coefficients] */
  float *at_mode;    /* [channels][b][a] the values of each */
  float *at_draw;    /* [channels][b][a] */
  double divergence; /* of the posterior from the prior */
  /* Working memory. */
  float *gradient, *weight; /* [channels][b][a] */
  float *information;       /* [channels][b] */
  float *scratch;           /* [threads][] */
  double *vectors;          /* [threads][] */
} dg_posterior;

/* Starts from the flat graphon. */
bool dg_new_posterior(dg_context *context, const dg_surface *surface, dg_prior *priors,
                      dg_posterior *posterior);

/* counts[b][classes + 1][a] are the pairs of each class, and then of all classes. */
void dg_update_posterior(const dg_context *context, dg_posterior *posterior, const float *counts,
                         uint64_t *state);

#endif
