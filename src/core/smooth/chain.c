#include "chain.h"

#include <string.h>

#include "../support/random.h"
#include "positions.h"
#include "posterior.h"

/* Steps of the surface before any node moves, lest a half-fitted one undo the start. */
enum { FIRST_STEPS = 5 };
/* A surface costs more than a sweep of the positions, and is the smaller part of a pair's
 * uncertainty. After the warm-up each serves this many sweeps. */
enum { SWEEPS_A_SURFACE = 3 };
/* Each leaves about the share of the mismatch that the positions explain of the pairs. */
enum { MATCHING_ROUNDS = 8 };
/* New nodes need few sweeps, as the surface and most of their neighbours are settled. */
enum { PLACING_WARMUP = 4, PLACING_KEPT = 24 };

static void record_draw(const dg_positions *positions, const dg_posterior *posterior, int64_t draw,
                        dg_chain *chain) {
  const int64_t size = posterior->surface->coefficients;
  memcpy(chain->drawn_coefficients + draw * size, posterior->draw, size * sizeof(double));
  for (int64_t i = 0; i < positions->graph->n; i++) {
    chain->drawn_cells[draw * positions->graph->n + i] = (uint8_t)positions->cell[i];
  }
}

/* Adds the sweep's share to the chain's means, and to pairs[b][a]. */
static void record_means(const dg_positions *positions, const dg_posterior *posterior,
                         dg_chain *chain, float *pairs) {
  const dg_surface *surface = posterior->surface;
  const int64_t cells = surface->cells;
  const double share = 1.0 / chain->kept;
  for (int32_t t = 0; t < surface->coefficients; t++) {
    chain->coefficients[t] += share * posterior->mode[t];
  }
  for (int64_t b = 0; b < cells; b++) {
    const float *own = positions->counts + (b * (surface->classes + 1) + surface->classes) * cells;
    for (int64_t a = 0; a < cells; a++) {
      pairs[b * cells + a] += (float)share * own[a];
    }
  }
}

/* expected[classes]: the totals over pairs[b][a] when the table's classes are scaled by `factor`.
 */
static void expect_totals(const dg_surface *surface, const float *table, const float *pairs,
                          const float *factor, double *expected) {
  const int64_t cells = surface->cells;
  memset(expected, 0, surface->classes * sizeof(double));
  for (int64_t b = 0; b < cells; b++) {
    const float *row = table + b * surface->classes * cells;
    float sum[DG_MAX_CELLS];
    dg_combine_rows(surface->wide, row, surface->cells, surface->counting, factor, surface->classes,
                    sum);
    for (int64_t l = 0; l < surface->classes; l++) {
      dg_lanes total = {0};
      for (int64_t a = 0; a < cells; a += DG_LANES) {
        total += *(const dg_lanes *)(row + l * cells + a) *
                 *(const dg_lanes *)(pairs + b * cells + a) / *(const dg_lanes *)(sum + a);
      }
      expected[l] += factor[l] * dg_sum_lanes(&total);
    }
  }
}

/* A few channels cannot match every class's total, and a mean weight rests on those of the rare
 * ones. Proportional fitting of the base does. Totals count a pair half in each orientation. */
static dg_status match_totals(dg_context *context, const dg_surface *surface, const float *pairs,
                              dg_chain *chain) {
  const float *table = dg_new_table(context, surface, chain->coefficients);
  if (table == NULL) {
    return DG_NO_MEMORY;
  }
  float factor[DG_MAX_CLASSES];
  double expected[DG_MAX_CLASSES];
  for (int32_t l = 0; l < surface->classes; l++) {
    factor[l] = 1;
  }
  for (int32_t round = 0; round < MATCHING_ROUNDS; round++) {
    expect_totals(surface, table, pairs, factor, expected);
    for (int32_t l = 0; l < surface->classes; l++) {
      factor[l] *= (float)(2 * chain->totals[l] / (expected[l] + expected[surface->mirror[l]]));
    }
  }
  double sum = 0;
  for (int32_t l = 0; l < surface->classes; l++) {
    chain->base[l] = surface->base[l] * factor[l];
    sum += chain->base[l];
  }
  for (int32_t l = 0; l < surface->classes; l++) {
    chain->base[l] /= sum;
  }
  return DG_OK;
}

dg_status dg_run_chain(dg_context *context, const dg_graph *graph, const dg_surface *surface,
                       dg_prior *priors, dg_chain *chain) {
  dg_positions positions;
  dg_posterior posterior;
  float *pairs = DG_NEW(context, float, (int64_t)surface->cells * surface->cells);
  if (pairs == NULL || !dg_new_positions(context, graph, surface, &positions) ||
      !dg_new_posterior(context, surface, priors, &posterior)) {
    return DG_NO_MEMORY;
  }
  uint64_t state = chain->seed;
  memcpy(positions.cell, chain->cell, graph->n * sizeof(int32_t));
  memset(chain->coefficients, 0, surface->coefficients * sizeof(double));
  chain->evidence = 0;
  dg_count_cells(context, &positions, 0);
  for (int32_t step = 0; step < FIRST_STEPS; step++) {
    dg_update_posterior(context, &posterior, positions.counts, &state);
  }
  dg_set_logs(context, &positions, posterior.at_draw);
  for (int32_t sweep = -chain->warmup; sweep < chain->kept; sweep++) {
    const double done = (double)(sweep + chain->warmup) / (chain->warmup + chain->kept);
    const double evidence = dg_sweep_positions(context, &positions, sweep >= 0, &state, done);
    if (sweep >= 0) {
      chain->evidence += (evidence - posterior.divergence) / chain->kept;
      if (chain->draws > 0) {
        /* Of the sweeps that share a place, the last stays. */
        record_draw(&positions, &posterior, (int64_t)sweep * chain->draws / chain->kept, chain);
      }
    }
    if (sweep < 0 || (sweep + 1) % SWEEPS_A_SURFACE == 0) {
      dg_count_cells(context, &positions, done);
      dg_update_posterior(context, &posterior, positions.counts, &state);
      dg_set_logs(context, &positions, posterior.at_draw);
    }
    if (sweep >= 0) {
      record_means(&positions, &posterior, chain, pairs);
    }
  }
  memcpy(chain->cell, positions.cell, graph->n * sizeof(int32_t));
  dg_pack_beliefs(&positions, chain->beliefs);
  return match_totals(context, surface, pairs, chain);
}

/* DG_UNPLACED for a belief that is all zero. */
static int32_t draw_believed(const uint8_t *belief, int32_t cells, uint64_t *state) {
  int32_t total = 0;
  for (int32_t a = 0; a < cells; a++) {
    total += belief[a] * belief[a];
  }
  int32_t cell = DG_UNPLACED;
  for (int32_t left = (int32_t)(dg_uniform(state) * total); total > 0 && left >= 0;) {
    cell++;
    left -= belief[cell] * belief[cell];
  }
  return cell;
}

dg_status dg_place_nodes(dg_context *context, const dg_graph *graph, const dg_surface *surface,
                         const double *coefficients, uint8_t *beliefs) {
  const int32_t cells = surface->cells;
  const int64_t square = (int64_t)cells * cells;
  dg_positions positions;
  bool *is_held = DG_NEW(context, bool, graph->n);
  float *values = DG_NEW(context, float, square * surface->channels);
  float *scratch = DG_NEW(context, float, dg_surface_scratch(surface));
  if (!is_held || !values || !scratch || !dg_new_positions(context, graph, surface, &positions)) {
    return DG_NO_MEMORY;
  }
  for (int32_t f = 0; f < surface->channels; f++) {
    dg_synthesise(surface, f, coefficients + surface->terms[f].offset, scratch,
                  values + f * square);
  }
  dg_set_logs(context, &positions, values);
  positions.is_held = is_held;
  uint64_t state = 0;
  for (int32_t sweep = -PLACING_WARMUP; sweep < PLACING_KEPT; sweep++) {
    for (int32_t i = 0; i < graph->n; i++) {
      if (is_held[i] || sweep == -PLACING_WARMUP) {
        positions.cell[i] = draw_believed(beliefs + (int64_t)i * cells, cells, &state);
        is_held[i] = positions.cell[i] != DG_UNPLACED;
      }
    }
    dg_sweep_positions(context, &positions, sweep >= 0, &state, 0);
  }
  dg_pack_beliefs(&positions, beliefs);
  return DG_OK;
}
