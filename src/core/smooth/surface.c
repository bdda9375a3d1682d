#include "surface.h"

#include <string.h>

static const double root_half = 0.7071067811865476;

bool dg_prepare_surface(dg_context *context, dg_surface *surface, const double *basis,
                        const double *features) {
  const int64_t cells = surface->cells;
  const int64_t padded = dg_padded(surface->functions);
  surface->wide = context->wide;
  surface->features = DG_NEW(context, float, (int64_t)DG_MAX_CHANNELS * surface->classes);
  surface->by_cell = DG_NEW(context, float, cells *padded);
  surface->by_function = DG_NEW(context, float, cells *padded);
  surface->counting = DG_NEW(context, int32_t, DG_MAX_CELLS);
  if (!surface->features || !surface->by_cell || !surface->by_function || !surface->counting) {
    return false;
  }
  for (int32_t l = 0; l < surface->classes; l++) {
    for (int32_t f = 0; f < surface->channels; f++) {
      surface->features[l * surface->channels + f] = (float)features[f * surface->classes + l];
    }
  }
  for (int64_t k = 0; k < surface->functions; k++) {
    for (int64_t a = 0; a < cells; a++) {
      surface->by_function[k * cells + a] = (float)basis[k * cells + a];
      surface->by_cell[a * padded + k] = (float)basis[k * cells + a];
    }
  }
  for (int32_t a = 0; a < DG_MAX_CELLS; a++) {
    surface->counting[a] = a;
  }
  return true;
}

int64_t dg_surface_scratch(const dg_surface *surface) {
  const int64_t padded = dg_padded(surface->functions);
  return padded * (padded + surface->cells);
}

/* product[size][width] = left[size][inner, `stride` apart] right[inner][width]. */
static void multiply(const dg_surface *surface, const float *left, int64_t stride,
                     const float *right, int32_t size, int32_t inner, int32_t width,
                     float *product) {
  for (int64_t row = 0; row < size; row++) {
    dg_combine_rows(surface->wide, right, width, surface->counting, left + row * stride, inner,
                    product + row * width);
  }
}

const float *dg_half_synthesise(const dg_surface *surface, int32_t channel, const double *terms,
                                float *scratch) {
  const dg_terms *own = &surface->terms[channel];
  const int32_t functions = surface->functions;
  const int64_t padded = dg_padded(functions);
  float *square = scratch; /* [second][first] */
  float *half = scratch + padded * padded;
  memset(square, 0, padded * padded * sizeof(float));
  for (int32_t t = 0; t < own->size; t++) {
    const bool paired = own->sign != 0 && own->first[t] != own->second[t];
    const double value = paired ? root_half * terms[t] : terms[t];
    square[own->second[t] * padded + own->first[t]] = (float)value;
    if (paired) {
      square[own->first[t] * padded + own->second[t]] = (float)(own->sign * value);
    }
  }
  multiply(surface, square, padded, surface->by_function, functions, functions, surface->cells,
           half);
  return half;
}

void dg_synthesise(const dg_surface *surface, int32_t channel, const double *terms, float *scratch,
                   float *values) {
  const float *half = dg_half_synthesise(surface, channel, terms, scratch);
  multiply(surface, surface->by_cell, dg_padded(surface->functions), half, surface->cells,
           surface->functions, surface->cells, values);
}

void dg_analyse(const dg_surface *surface, int32_t channel, const float *values, float *scratch,
                double *terms) {
  const dg_terms *own = &surface->terms[channel];
  const int32_t cells = surface->cells;
  const int32_t padded = dg_padded(surface->functions);
  float *square = scratch;
  float *half = scratch + (int64_t)padded * padded;
  multiply(surface, surface->by_function, cells, values, surface->functions, cells, cells, half);
  multiply(surface, half, cells, surface->by_cell, surface->functions, cells, padded, square);
  for (int32_t t = 0; t < own->size; t++) {
    terms[t] = square[own->second[t] * padded + own->first[t]];
    if (own->sign != 0 && own->first[t] != own->second[t]) {
      const double opposite = square[own->first[t] * padded + own->second[t]];
      terms[t] = root_half * (terms[t] + own->sign * opposite);
    }
  }
}

/* `prob` comes holding u. */
DG_INLINE void link_cells(const dg_surface *surface, float *restrict prob, float *restrict slope,
                          float *restrict scale) {
  const int64_t cells = surface->cells;
  memset(scale, 0, cells * sizeof(float));
  for (int64_t l = 0; l < surface->classes; l++) {
    const float base = (float)surface->base[l];
    const float knee = (float)surface->knee[l];
    float *restrict own = prob + l * cells;
    if (slope != NULL) {
      DG_SIMD
      for (int64_t a = 0; a < cells; a++) {
        slope[l * cells + a] = 1 / (knee + __builtin_fabsf(1 + 0.5F * own[a] - knee));
      }
    }
    DG_SIMD
    for (int64_t a = 0; a < cells; a++) {
      const float root = dg_soft_root(1 + 0.5F * own[a], knee);
      own[a] = base * root * root;
      scale[a] += own[a];
    }
  }
  DG_SIMD
  for (int64_t a = 0; a < cells; a++) {
    scale[a] = 1 / scale[a];
  }
  for (int64_t l = 0; l < surface->classes; l++) {
    DG_SIMD
    for (int64_t a = 0; a < cells; a++) {
      prob[l * cells + a] *= scale[a];
    }
  }
}

DG_WIDE static void link_cells_wide(const dg_surface *surface, float *prob, float *slope,
                                    float *scale) {
  link_cells(surface, prob, slope, scale);
}

void dg_link_row(const dg_surface *surface, const float *values, int32_t b, float *prob,
                 float *slope, float *scale) {
  int32_t rows[DG_MAX_CHANNELS];
  float unwanted[DG_MAX_CELLS];
  for (int32_t f = 0; f < surface->channels; f++) {
    rows[f] = f * surface->cells + b;
  }
  for (int64_t l = 0; l < surface->classes; l++) {
    dg_combine_rows(surface->wide, values, surface->cells, rows,
                    surface->features + l * surface->channels, surface->channels,
                    prob + l * surface->cells);
  }
  if (surface->wide) {
    link_cells_wide(surface, prob, slope, scale != NULL ? scale : unwanted);
  } else {
    link_cells(surface, prob, slope, scale != NULL ? scale : unwanted);
  }
}

float *dg_new_table(dg_context *context, const dg_surface *surface, const double *coefficients) {
  const int64_t square = (int64_t)surface->cells * surface->cells;
  float *table = DG_NEW(context, float, square * surface->classes);
  const dg_allocation *mark = context->newest;
  float *values = DG_NEW(context, float, square * surface->channels);
  float *scratch = DG_NEW(context, float, dg_surface_scratch(surface));
  if (table == NULL || values == NULL || scratch == NULL) {
    return NULL;
  }
  for (int32_t f = 0; f < surface->channels; f++) {
    dg_synthesise(surface, f, coefficients + surface->terms[f].offset, scratch,
                  values + f * square);
  }
  for (int32_t b = 0; b < surface->cells; b++) {
    dg_link_row(surface, values, b, table + (int64_t)b * surface->classes * surface->cells, NULL,
                NULL);
  }
  dg_release(context, mark);
  return table;
}
