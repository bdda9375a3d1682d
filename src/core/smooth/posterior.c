/* Fisher scoring, one step a sweep, with the channels taken as independent. Near the mode the
 * log-likelihood of a channel is -(x - m)' A (x - m) / 2, where A sums the cells' information. The
 * step and the draw each solve a system in S^-1 + A, with S the prior covariance. A is near a
 * multiple of the identity, for which the prior solves it exactly, so a few conjugate gradients
 * finish the job. */
#include "posterior.h"

#include <math.h>
#include <string.h>

#include "../support/random.h"

enum { GRADIENT_STEPS = 2, VECTORS = 7 };

/* No direction has more information than pairs x scale. Steps overshoot, and never settle, if they
 * assume less than half of the true amount, so none assumes less than this share of that bound. */
static const float least_information = 0.6F;

static int64_t scratch_size(const dg_surface *surface) {
  return dg_surface_scratch(surface) + 2 * (int64_t)surface->classes * surface->cells;
}

static int64_t vector_size(const dg_surface *surface) {
  return (int64_t)surface->functions * surface->functions;
}

bool dg_new_posterior(dg_context *context, const dg_surface *surface, dg_prior *priors,
                      dg_posterior *posterior) {
  const int64_t values = (int64_t)surface->channels * surface->cells * surface->cells;
  dg_posterior self = {.surface = surface, .priors = priors};
  self.mode = DG_NEW(context, double, surface->coefficients);
  self.draw = DG_NEW(context, double, surface->coefficients);
  self.at_mode = DG_NEW(context, float, values);
  self.at_draw = DG_NEW(context, float, values);
  self.gradient = DG_NEW(context, float, values);
  self.weight = DG_NEW(context, float, values);
  self.information = DG_NEW(context, float, (int64_t)surface->channels * surface->cells);
  self.scratch = DG_NEW(context, float, context->threads *scratch_size(surface));
  self.vectors = DG_NEW(context, double, vector_size(surface) * VECTORS * context->threads);
  bool ready = self.mode && self.draw && self.at_mode && self.at_draw && self.gradient &&
               self.weight && self.information && self.scratch && self.vectors;
  for (int32_t f = 0; ready && f < surface->channels; f++) {
    ready = dg_prepare_prior(context, &priors[f]);
  }
  *posterior = self;
  return ready;
}

static float sum_floats(const float *x, int64_t size) {
  dg_lanes sums = {0};
  for (int64_t at = 0; at < size; at += DG_LANES) {
    sums += *(const dg_lanes *)(x + at);
  }
  return dg_sum_lanes(&sums);
}

/* A channel's score is features x slope, less its mean. Its variance is the information. */
DG_INLINE void score_row(const dg_posterior *self, const float *counts, int32_t b, float *scratch) {
  const dg_surface *surface = self->surface;
  const int64_t cells = surface->cells;
  const int64_t size = surface->classes * cells;
  const float *restrict pairs = counts + size;
  float *restrict prob = scratch;
  float *restrict slope = scratch + size;
  float scale[DG_MAX_CELLS];
  dg_link_row(surface, self->at_mode, b, prob, slope, scale);
  for (int64_t f = 0; f < surface->channels; f++) {
    float *restrict gradient = self->gradient + (f * cells + b) * cells;
    float *restrict weight = self->weight + (f * cells + b) * cells;
    float information[DG_MAX_CELLS];
    for (int64_t a = 0; a < cells; a += DG_LANES) {
      dg_lanes seen = {0};
      dg_lanes mean = {0};
      dg_lanes square = {0};
      for (int64_t l = 0; l < surface->classes; l++) {
        const int64_t at = l * cells + a;
        const dg_lanes score =
            *(const dg_lanes *)(slope + at) * surface->features[l * surface->channels + f];
        const dg_lanes expected = *(const dg_lanes *)(prob + at) * score;
        seen += *(const dg_lanes *)(counts + at) * score;
        mean += expected;
        square += expected * score;
      }
      *(dg_lanes *)(gradient + a) = seen - *(const dg_lanes *)(pairs + a) * mean;
      *(dg_lanes *)(information + a) = *(const dg_lanes *)(pairs + a) * (square - mean * mean);
    }
    DG_SIMD
    for (int64_t a = 0; a < cells; a++) {
      const float least = least_information * pairs[a] * scale[a];
      weight[a] = 0.5F * (information[a] + least + __builtin_fabsf(information[a] - least));
    }
    self->information[f * cells + b] = sum_floats(information, cells);
  }
}

DG_WIDE static void score_row_wide(const dg_posterior *self, const float *counts, int32_t b,
                                   float *scratch) {
  score_row(self, counts, b, scratch);
}

/* One channel's system, and the memory to solve it in. */
typedef struct {
  const dg_surface *surface;
  int32_t channel;
  const dg_prior *prior;
  const float *weight; /* [b][a] */
  float *values;       /* [b][a] */
  float *scratch;
  double *residual, *solved, *direction, *pull, *product; /* [terms] */
} linear_system;

/* product = A x. */
static void apply_information(const linear_system *system, const double *x) {
  const int32_t square = system->surface->cells * system->surface->cells;
  dg_synthesise(system->surface, system->channel, x, system->scratch, system->values);
  DG_SIMD
  for (int32_t at = 0; at < square; at++) {
    system->values[at] *= system->weight[at];
  }
  dg_analyse(system->surface, system->channel, system->values, system->scratch, system->product);
}

/* x = (S^-1 + A)^-1 (A near + push). With A = precision I the first solve is exact. S^-1 is never
 * formed: where y solves the prior for r, S^-1 y = r - precision y. `pull` is S^-1 direction. */
static void solve_system(const linear_system *system, const double *near, const double *push,
                         double *x) {
  const int32_t size = system->prior->size;
  const double precision = system->prior->precision;
  for (int32_t t = 0; t < size; t++) {
    system->residual[t] = precision * near[t] + push[t];
  }
  dg_solve_prior(system->prior, system->residual, system->solved);
  for (int32_t t = 0; t < size; t++) {
    system->direction[t] = near[t] - system->solved[t];
    system->pull[t] = 0;
    x[t] = system->solved[t];
  }
  apply_information(system, system->direction);
  for (int32_t t = 0; t < size; t++) {
    system->residual[t] = system->product[t] - precision * system->direction[t];
  }
  double before = INFINITY;
  for (int32_t step = 0; step < GRADIENT_STEPS; step++) {
    dg_solve_prior(system->prior, system->residual, system->solved);
    const double left = dg_dot(system->residual, system->solved, size);
    const double kept = left / before;
    for (int32_t t = 0; t < size; t++) {
      system->direction[t] = system->solved[t] + kept * system->direction[t];
      system->pull[t] =
          system->residual[t] - precision * system->solved[t] + kept * system->pull[t];
    }
    apply_information(system, system->direction);
    const double curvature = dg_dot(system->direction, system->pull, size) +
                             dg_dot(system->direction, system->product, size);
    if (!(left > 1e-12 && curvature > 0)) {
      return;
    }
    const double length = left / curvature;
    for (int32_t t = 0; t < size; t++) {
      x[t] += length * system->direction[t];
      system->residual[t] -= length * (system->pull[t] + system->product[t]);
    }
    before = left;
  }
}

/* Noise with the covariance A: a random sign in each cell, times the root of its weight. */
static void draw_score(const linear_system *system, uint64_t *state, double *score) {
  const int32_t square = system->surface->cells * system->surface->cells;
  for (int32_t first = 0; first < square; first += 32) {
    const uint32_t bits = (uint32_t)(dg_uniform(state) * 0x1p32);
    for (uint32_t at = 0; at < 32; at++) {
      const float sign = (float)((int32_t)((bits >> at) & 1U) * 2 - 1);
      system->values[first + at] = sign * sqrtf(system->weight[first + at]);
    }
  }
  dg_analyse(system->surface, system->channel, system->values, system->scratch, score);
}

/* Returns the channel's divergence from its prior. */
static double update_channel(const dg_posterior *self, int32_t f, uint64_t state) {
  const dg_surface *surface = self->surface;
  const int64_t square = (int64_t)surface->cells * surface->cells;
  const int64_t room = vector_size(surface);
  dg_prior *prior = &self->priors[f];
  double *vectors = self->vectors + room * VECTORS * dg_thread();
  double *push = vectors + 5 * room;
  double *near = vectors + 6 * room;
  double *mode = self->mode + surface->terms[f].offset;
  double *draw = self->draw + surface->terms[f].offset;
  const linear_system system = {.surface = surface,
                                .channel = f,
                                .prior = prior,
                                .weight = self->weight + f * square,
                                .values = self->at_draw + f * square,
                                .scratch = self->scratch + dg_thread() * scratch_size(surface),
                                .residual = vectors,
                                .solved = vectors + room,
                                .direction = vectors + 2 * room,
                                .pull = vectors + 3 * room,
                                .product = vectors + 4 * room};
  const double assumed = fmax(sum_floats(system.weight, square), 1e-6);
  const double information = fmax(
      sum_floats(self->information + (int64_t)f * surface->cells, surface->cells), 0.05 * assumed);
  dg_analyse(surface, f, self->gradient + f * square, system.scratch, push);
  for (int32_t t = 0; t < prior->size; t++) {
    near[t] = mode[t] + push[t] / information;
  }
  const double divergence = dg_learn_prior(prior, near, information);
  dg_set_precision(prior, assumed);
  solve_system(&system, mode, push, mode);
  /* A draw from the prior, less its estimate from noisy data, has the posterior's covariance. */
  dg_draw_prior(prior, &state, near);
  draw_score(&system, &state, push);
  solve_system(&system, near, push, draw);
  for (int32_t t = 0; t < prior->size; t++) {
    draw[t] = mode[t] + near[t] - draw[t];
  }
  dg_synthesise(surface, f, mode, system.scratch, self->at_mode + f * square);
  dg_synthesise(surface, f, draw, system.scratch, self->at_draw + f * square);
  return divergence;
}

void dg_update_posterior(const dg_context *context, dg_posterior *posterior, const float *counts,
                         uint64_t *state) {
  const dg_surface *surface = posterior->surface;
  const int64_t row = (int64_t)(surface->classes + 1) * surface->cells;
  const double values = (double)surface->channels * surface->cells * surface->cells;
  (void)values; /* without OpenMP */
  DG_PARALLEL_FOR_WORK(context, 0.2 * values * surface->classes)
  for (int32_t b = 0; b < surface->cells; b++) {
    float *scratch = posterior->scratch + dg_thread() * scratch_size(surface);
    if (surface->wide) {
      score_row_wide(posterior, counts + b * row, b, scratch);
    } else {
      score_row(posterior, counts + b * row, b, scratch);
    }
  }
  uint64_t seeds[DG_MAX_CHANNELS] = {0};
  double divergences[DG_MAX_CHANNELS] = {0};
  for (int32_t f = 0; f < surface->channels; f++) {
    seeds[f] = (uint64_t)(dg_uniform(state) * 0x1p53);
  }
  DG_PARALLEL_FOR_WORK(context, 0.3 * values * surface->functions)
  for (int32_t f = 0; f < surface->channels; f++) {
    divergences[f] = update_channel(posterior, f, seeds[f]);
  }
  posterior->divergence = 0;
  for (int32_t f = 0; f < surface->channels; f++) {
    posterior->divergence += divergences[f];
  }
}
