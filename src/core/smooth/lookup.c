/* A pair is always evaluated with its lower node first and mirrored afterwards, so that its two
 * orientations agree to the last bit. */
#include "lookup.h"

#include <math.h>
#include <string.h>

enum { RUN = 256, RUNS_BETWEEN_POLLS = 256 };

static void sum_shares(const dg_surface *surface, const dg_lookup *lookup, double *totals) {
  memset(totals, 0, DG_MAX_CLASSES * sizeof(double));
  for (int32_t code = 0; code < surface->decorations; code++) {
    totals[surface->class_of[code]] += lookup->share[code];
  }
}

/* `prob` is of the classes, with the lower node first, and on any scale. */
static void write_pair(const dg_surface *surface, const dg_lookup *lookup, const double *totals,
                       int64_t pair, const double *prob) {
  const int32_t i = lookup->i[pair];
  const int32_t j = lookup->j[pair];
  const bool exists = lookup->rows == 0 || (i < lookup->rows) != (j < lookup->rows);
  double oriented[DG_MAX_CLASSES];
  double total = 0;
  for (int32_t l = 0; l < surface->classes; l++) {
    const double back = prob[surface->mirror[l]];
    oriented[l] = i < j ? prob[l] : i > j ? back : (prob[l] + back) / 2;
    total += prob[l] * totals[l];
  }
  const int32_t first = lookup->codes != NULL ? lookup->codes[pair] : 0;
  const int32_t last = lookup->codes != NULL ? first + 1 : surface->decorations;
  for (int32_t code = first; code < last; code++) {
    lookup->prob[(code - first) * lookup->size + pair] =
        exists ? oriented[surface->class_of[code]] * lookup->share[code] / total : code == 0;
  }
}

/* The cells that a belief allows, and their masses. A damaged one, all zero, is read as cell 0. */
static int32_t list_cells(const uint8_t *belief, int32_t cells, int32_t *cell, float *mass) {
  int32_t size = 0;
  for (int32_t first = 0; first < cells; first += 8) {
    uint64_t eight = 0;
    memcpy(&eight, belief + first, sizeof(eight));
    for (int32_t a = first; eight != 0 && a < first + 8; a++) {
      cell[size] = a;
      mass[size] = (float)(belief[a] * belief[a]);
      size += belief[a] != 0;
    }
  }
  if (size == 0) {
    cell[size] = 0;
    mass[size++] = 1;
  }
  return size;
}

/* folded[classes][a] is the table averaged over the higher node, which runs of pairs share. */
static void look_up_run(const dg_surface *surface, const float *table, const uint8_t *beliefs,
                        const dg_lookup *lookup, const double *totals, int64_t first,
                        float *folded) {
  const int32_t cells = surface->cells;
  int32_t cell[DG_MAX_CELLS];
  float mass[DG_MAX_CELLS];
  int64_t known = -1;
  for (int64_t pair = first; pair < DG_MIN(first + RUN, lookup->size); pair++) {
    const int64_t lower = DG_MIN(lookup->i[pair], lookup->j[pair]);
    const int64_t higher = DG_MAX(lookup->i[pair], lookup->j[pair]);
    if (higher != known) {
      const int32_t size = list_cells(beliefs + higher * cells, cells, cell, mass);
      dg_combine_rows(surface->wide, table, surface->classes * cells, cell, mass, size, folded);
      known = higher;
    }
    const int32_t size = list_cells(beliefs + lower * cells, cells, cell, mass);
    double prob[DG_MAX_CLASSES] = {0};
    for (int32_t term = 0; term < size; term++) {
      for (int32_t l = 0; l < surface->classes; l++) {
        prob[l] += mass[term] * folded[l * cells + cell[term]];
      }
    }
    write_pair(surface, lookup, totals, pair, prob);
  }
}

dg_status dg_look_up_mean(dg_context *context, const dg_surface *surface,
                          const double *coefficients, const uint8_t *beliefs,
                          const dg_lookup *lookup) {
  const int64_t width = (int64_t)surface->classes * surface->cells;
  const float *table = dg_new_table(context, surface, coefficients);
  float *folded = DG_NEW(context, float, width * context->threads);
  if (table == NULL || folded == NULL) {
    return DG_NO_MEMORY;
  }
  double totals[DG_MAX_CLASSES];
  sum_shares(surface, lookup, totals);
  for (int64_t from = 0; from < lookup->size; from += (int64_t)RUN * RUNS_BETWEEN_POLLS) {
    const int64_t to = DG_MIN(from + (int64_t)RUN * RUNS_BETWEEN_POLLS, lookup->size);
    DG_PARALLEL_FOR_WORK(context, 200.0 * (double)(to - from))
    for (int64_t first = from; first < to; first += RUN) {
      look_up_run(surface, table, beliefs, lookup, totals, first, folded + width * dg_thread());
    }
    dg_poll(context, 0);
  }
  return DG_OK;
}

/* Below the knee the data cannot tell a probability from zero, or from the knee, so h(v) is only a
 * guess there and intervals must span both. A quarter of the draws go down to zero. An eighth go up
 * to the knee, the classes taking turns so that their sum is not inflated. */
static float drawn_root(float v, float knee, int32_t draw, int32_t l) {
  if (draw % 4 == 0) {
    return DG_MAX(v, 0);
  }
  return (draw % 8 + 2 * l) % 8 == 1 ? DG_MAX(v, knee) : dg_soft_root(v, knee);
}

/* From halves[channels][a][functions, padded]. */
static void evaluate_cells(const dg_surface *surface, const float *halves, int32_t a, int32_t b,
                           int32_t draw, double *prob) {
  const int64_t padded = dg_padded(surface->functions);
  float values[DG_MAX_CHANNELS];
  for (int64_t f = 0; f < surface->channels; f++) {
    dg_lanes sums = {0};
    for (int64_t k = 0; k < padded; k += DG_LANES) {
      sums += *(const dg_lanes *)(halves + (f * surface->cells + a) * padded + k) *
              *(const dg_lanes *)(surface->by_cell + b * padded + k);
    }
    values[f] = dg_sum_lanes(&sums);
  }
  for (int32_t l = 0; l < surface->classes; l++) {
    float v = 1;
    for (int32_t f = 0; f < surface->channels; f++) {
      v += 0.5F * surface->features[l * surface->channels + f] * values[f];
    }
    const double root = drawn_root(v, (float)surface->knee[l], draw, l);
    prob[l] = surface->base[l] * root * root;
  }
}

dg_status dg_look_up_draw(dg_context *context, const dg_surface *surface,
                          const double *coefficients, const uint8_t *cell, int32_t draw,
                          const dg_lookup *lookup) {
  const int64_t cells = surface->cells;
  const int64_t padded = dg_padded(surface->functions);
  float *halves = DG_NEW(context, float, surface->channels *cells *padded);
  float *scratch = DG_NEW(context, float, dg_surface_scratch(surface));
  if (halves == NULL || scratch == NULL) {
    return DG_NO_MEMORY;
  }
  for (int32_t f = 0; f < surface->channels; f++) {
    const float *half =
        dg_half_synthesise(surface, f, coefficients + surface->terms[f].offset, scratch);
    for (int64_t k = 0; k < surface->functions; k++) {
      for (int64_t a = 0; a < cells; a++) {
        halves[(f * cells + a) * padded + k] = half[k * cells + a];
      }
    }
  }
  double totals[DG_MAX_CLASSES];
  sum_shares(surface, lookup, totals);
  DG_OMP(parallel for num_threads(dg_threads_for(context, 30.0 * (double)lookup->size)))
  for (int64_t pair = 0; pair < lookup->size; pair++) {
    const int32_t a = cell[DG_MIN(lookup->i[pair], lookup->j[pair])];
    const int32_t b = cell[DG_MAX(lookup->i[pair], lookup->j[pair])];
    double prob[DG_MAX_CLASSES];
    evaluate_cells(surface, halves, DG_MIN(a, surface->cells - 1), DG_MIN(b, surface->cells - 1),
                   draw, prob);
    write_pair(surface, lookup, totals, pair, prob);
  }
  return DG_OK;
}

/* The value at the fractional `rank`, from 0, of sign x values. lowest[rank + 2] is scratch. */
static double order_statistic(const double *values, int32_t size, double rank, double sign,
                              double *lowest) {
  const int32_t below = (int32_t)rank;
  const int32_t room = DG_MIN(below + 2, size);
  for (int32_t seen = 0; seen < size; seen++) {
    const double value = sign * values[seen];
    if (seen < room || value < lowest[room - 1]) {
      int32_t at = DG_MIN(seen, room - 1);
      for (; at > 0 && value < lowest[at - 1]; at--) {
        lowest[at] = lowest[at - 1];
      }
      lowest[at] = value;
    }
  }
  const double step = lowest[room - 1] > lowest[below] ? lowest[room - 1] - lowest[below] : 0;
  return sign * (lowest[below] + (rank - below) * step);
}

/* One more draw falls below the r-th lowest of m with probability r / (m + 1), so these ranks give
 * the level on average, however few the draws. */
dg_status dg_central_intervals(dg_context *context, const double *values, int64_t size,
                               int32_t draws, double level, double *ends) {
  const int64_t room = 2 * (int64_t)draws + DG_PANEL;
  double *scratch = DG_NEW(context, double, room * context->threads);
  if (scratch == NULL) {
    return DG_NO_MEMORY;
  }
  DG_OMP(parallel for num_threads(dg_threads_for(context, 4.0 * (double)size * draws)))
  for (int64_t row = 0; row < size; row++) {
    double *own = scratch + room * dg_thread();
    int32_t count = 0;
    for (int64_t draw = 0; draw < draws; draw++) {
      own[count] = values[draw * size + row];
      count += !isnan(own[count]);
    }
    const double rank = fmax((1 - level) / 2 * (count + 1) - 1, 0);
    const bool defined = 2 * count >= draws;
    ends[row] = defined ? order_statistic(own, count, rank, 1, own + draws) : NAN;
    ends[size + row] = defined ? order_statistic(own, count, rank, -1, own + draws) : NAN;
  }
  return DG_OK;
}
