#include "prior.h"

#include <math.h>
#include <string.h>

#include "../support/random.h"

/* The precision with which slopes lean toward the usual ones. It matters only where the data say
 * nothing, as on a flat graphon. */
static const double lean = 0.25;
/* Keeps variances within what a surface of probabilities can need, and their inverses finite. */
static const double lowest_log_variance = -40, highest_log_variance = 3;
static const double first_spread = 0.1, least_spread = 1e-8;

double dg_dot(const double *x, const double *y, int32_t size) {
  double sums[4] = {0};
  int32_t t = 0;
  for (; t + 4 <= size; t += 4) {
    DG_PRAGMA(GCC unroll 4)
    for (int32_t lane = 0; lane < 4; lane++) {
      sums[lane] += x[t + lane] * y[t + lane];
    }
  }
  for (; t < size; t++) {
    sums[0] += x[t] * y[t];
  }
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

static void add_multiple(double *restrict sum, double factor, const double *restrict x,
                         int32_t size) {
  DG_SIMD
  for (int32_t t = 0; t < size; t++) {
    sum[t] += factor * x[t];
  }
}

/* The Cholesky factor[count][count] of diag(extra) + rows diag(weight) rows'. */
static void factorise(const dg_prior *prior, const double *rows, int32_t count,
                      const double *weight, const double *extra, double *factor) {
  const int32_t size = prior->size;
  for (int64_t r = 0; r < count; r++) {
    DG_SIMD
    for (int32_t t = 0; t < size; t++) {
      prior->work[t] = weight[t] * rows[r * size + t];
    }
    double *own = factor + r * count;
    for (int64_t s = 0; s <= r; s++) {
      const double left =
          dg_dot(prior->work, rows + s * size, size) - dg_dot(own, factor + s * count, (int32_t)s);
      own[s] = s < r ? left / factor[s * count + s] : sqrt(fmax(left, 0) + extra[r]);
    }
  }
}

static void solve_factored(const double *factor, int32_t count, double *x) {
  for (int32_t r = 0; r < count; r++) {
    x[r] = (x[r] - dg_dot(factor + (int64_t)r * count, x, r)) / factor[r * count + r];
  }
  for (int32_t left = count; left > 0; left--) {
    const int32_t r = left - 1;
    x[r] /= factor[r * count + r];
    add_multiple(x, -x[r], factor + (int64_t)r * count, r);
  }
}

static void set_variances(dg_prior *prior) {
  memset(prior->variance, 0, prior->size * sizeof(double));
  for (int64_t c = 0; c < prior->traits; c++) {
    add_multiple(prior->variance, prior->slope[c], prior->trait + c * prior->size, prior->size);
  }
  for (int32_t t = 0; t < prior->size; t++) {
    const double level = DG_MAX(prior->variance[t], lowest_log_variance);
    prior->variance[t] = exp(DG_MIN(level, highest_log_variance));
  }
}

bool dg_prepare_prior(dg_context *context, dg_prior *prior) {
  const int64_t size = prior->size;
  prior->variance = DG_NEW(context, double, 4 * size);
  if (prior->variance == NULL) {
    return false;
  }
  prior->left = prior->variance + size;
  prior->weight = prior->left + size;
  prior->work = prior->weight + size;
  memcpy(prior->slope, prior->usual, prior->traits * sizeof(double));
  for (int32_t r = 0; r < prior->ridges; r++) {
    prior->spread[r] = first_spread;
  }
  set_variances(prior);
  return true;
}

void dg_set_precision(dg_prior *prior, double precision) {
  double extra[DG_MAX_RIDGES];
  prior->precision = precision;
  for (int32_t t = 0; t < prior->size; t++) {
    prior->weight[t] = precision / (precision * prior->variance[t] + 1);
  }
  for (int32_t r = 0; r < prior->ridges; r++) {
    extra[r] = 1 / prior->spread[r];
  }
  factorise(prior, prior->ridge, prior->ridges, prior->weight, extra, prior->factor);
}

/* The ridges' posterior mean heights given `noisy`, from which they are then taken out. */
static void remove_ridges(const dg_prior *prior, double *noisy, double *height) {
  const int32_t size = prior->size;
  for (int32_t t = 0; t < size; t++) {
    prior->work[t] = prior->weight[t] * noisy[t];
  }
  for (int64_t r = 0; r < prior->ridges; r++) {
    height[r] = dg_dot(prior->work, prior->ridge + r * size, size);
  }
  solve_factored(prior->factor, prior->ridges, height);
  for (int64_t r = 0; r < prior->ridges; r++) {
    add_multiple(noisy, -height[r], prior->ridge + r * size, size);
  }
}

/* This is the posterior mean given right / precision: the ridges, and each term's share of what
 * they leave. */
void dg_solve_prior(const dg_prior *prior, const double *right, double *solution) {
  double height[DG_MAX_RIDGES] = {0};
  const double noise = 1 / prior->precision;
  for (int32_t t = 0; t < prior->size; t++) {
    solution[t] = noise * right[t];
  }
  remove_ridges(prior, solution, height);
  for (int32_t t = 0; t < prior->size; t++) {
    solution[t] = noise * (right[t] - prior->weight[t] * solution[t]);
  }
}

/* Expectation-maximisation, a ridge at a time. Returns the ridges' part of the divergence. */
static double learn_spreads(dg_prior *prior, const double *height) {
  double divergence = 0;
  for (int32_t r = 0; r < prior->ridges; r++) {
    double unit[DG_MAX_RIDGES] = {0};
    unit[r] = 1;
    solve_factored(prior->factor, prior->ridges, unit);
    const double square = height[r] * height[r] + unit[r];
    const double pivot = prior->factor[r * prior->ridges + r];
    divergence += (square / prior->spread[r] - 1 + log(prior->spread[r] * pivot * pivot)) / 2;
    prior->spread[r] = fmax(square, least_spread);
  }
  return divergence;
}

/* Fisher scoring, with left[t] ~ N(0, variance[t] + noise). No variance moves by more than a factor
 * of about e, as the likelihood is far from quadratic. Overwrites `weight`. */
static void learn_slopes(dg_prior *prior, const double *left, double noise) {
  const int32_t size = prior->size;
  double step[DG_MAX_TRAITS] = {0};
  double extra[DG_MAX_TRAITS];
  double factor[DG_MAX_TRAITS * DG_MAX_TRAITS];
  for (int32_t t = 0; t < size; t++) {
    const double inverse = 1 / (prior->variance[t] + noise);
    const double share = prior->variance[t] * inverse;
    prior->work[t] = share * (left[t] * left[t] * inverse - 1) / 2;
    prior->weight[t] = share * share / 2;
  }
  for (int64_t c = 0; c < prior->traits; c++) {
    step[c] = dg_dot(prior->work, prior->trait + c * size, size) +
              lean * (prior->usual[c] - prior->slope[c]);
    extra[c] = lean;
  }
  factorise(prior, prior->trait, prior->traits, prior->weight, extra, factor);
  solve_factored(factor, prior->traits, step);
  memset(prior->work, 0, size * sizeof(double));
  for (int64_t c = 0; c < prior->traits; c++) {
    add_multiple(prior->work, step[c], prior->trait + c * size, size);
  }
  double longest = 0;
  for (int32_t t = 0; t < size; t++) {
    longest = DG_MAX(longest, fabs(prior->work[t]));
  }
  add_multiple(prior->slope, 1 / (1 + longest / 1.5), step, prior->traits);
  set_variances(prior);
}

double dg_learn_prior(dg_prior *prior, const double *noisy, double precision) {
  const double noise = 1 / precision;
  double height[DG_MAX_RIDGES] = {0};
  dg_set_precision(prior, precision);
  double *left = prior->left;
  memcpy(left, noisy, prior->size * sizeof(double));
  remove_ridges(prior, left, height);
  double divergence = learn_spreads(prior, height);
  learn_slopes(prior, left, noise);
  for (int32_t t = 0; t < prior->size; t++) {
    const double variance = prior->variance[t];
    const double share = variance / (variance + noise);
    const double square = share * (share * left[t] * left[t] + noise);
    divergence += (square / variance - 1 + log1p(variance * precision)) / 2;
  }
  return divergence;
}

/* A surface sums many terms, so two uniform numbers are near enough to a normal one. */
static double draw_standard(uint64_t *state) {
  const double first = dg_uniform(state);
  return (first - dg_uniform(state)) * sqrt(6);
}

void dg_draw_prior(const dg_prior *prior, uint64_t *state, double *draw) {
  for (int32_t t = 0; t < prior->size; t++) {
    draw[t] = sqrt(prior->variance[t]) * draw_standard(state);
  }
  for (int64_t r = 0; r < prior->ridges; r++) {
    add_multiple(draw, sqrt(prior->spread[r]) * draw_standard(state),
                 prior->ridge + r * prior->size, prior->size);
  }
}
