/* The Gaussian prior of one channel's coefficients, and how it is learnt.
 *
 * Its covariance is S = diag(variance) + the sum over ridges r of spread[r] ridge_r ridge_r'. The
 * log of a term's variance is linear in the term's traits, such as its frequencies. A ridge is a
 * whole surface with a kink along the diagonal, which no few terms could make. */
#ifndef DG_PRIOR_H
#define DG_PRIOR_H

#include "../support/context.h"

enum { DG_MAX_TRAITS = 8, DG_MAX_RIDGES = 24 };

typedef struct {
  int32_t size, traits, ridges;
  const double *trait; /* [traits][size] */
  const double *ridge; /* [ridges][size] */
  const double *usual; /* [traits] the slopes that learning starts from and leans toward */
  /* Set by dg_prepare_prior(), and learnt. */
  double slope[DG_MAX_TRAITS];
  double spread[DG_MAX_RIDGES];
  double *variance; /* [size] */
  /* Set by dg_set_precision(). */
  double precision;
  double *weight;                               /* [size] 1 / (variance + 1 / precision) */
  double factor[DG_MAX_RIDGES * DG_MAX_RIDGES]; /* Cholesky's, of the ridges' posterior precision */
  double *work, *left;                          /* [size] */
} dg_prior;

bool dg_prepare_prior(dg_context *context, dg_prior *prior);

/* One step up the marginal likelihood of `noisy`, the coefficients plus white noise of this
 * precision. Returns the Kullback-Leibler divergence of their posterior from the prior. */
double dg_learn_prior(dg_prior *prior, const double *noisy, double precision);

void dg_set_precision(dg_prior *prior, double precision);

/* solution = (S^-1 + precision I)^-1 right. */
void dg_solve_prior(const dg_prior *prior, const double *right, double *solution);

void dg_draw_prior(const dg_prior *prior, uint64_t *state, double *draw);

double dg_dot(const double *x, const double *y, int32_t size);

#endif
