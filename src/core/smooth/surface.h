/* A smooth graphon on a grid of positions. Decorations are pooled into classes, and the class l
 * has, at the positions (a, b), a probability in proportion to
 *
 *   base[l] h(1 + u / 2)^2,   u = the sum over channels f of features[l][f] s_f(a, b).
 *
 * Each s_f is a sum of products of one basis function of a and one of b. h(v) is v above the knee
 * e, and e^2 / (2 e - v) below it, which is smooth and positive. On this square-root scale a pair
 * carries about the same information wherever it lies, in a sparse graph as in a dense one. */
#ifndef DG_SURFACE_H
#define DG_SURFACE_H

#include "../support/lanes.h"

enum {
  DG_MAX_CELLS = 256, /* so that a position is one byte */
  DG_MAX_CLASSES = 128,
  DG_MAX_CHANNELS = 16
};

/* The terms of one s_f. Term t is basis[first[t]](a) basis[second[t]](b) plus `sign` times the
 * same with a and b exchanged, scaled to a mean square of 1. */
typedef struct {
  int32_t size;
  int32_t sign;                  /* 1: symmetric; -1: antisymmetric; 0: neither, for two modes */
  int32_t offset;                /* of these terms in a vector of all channels' coefficients */
  const int32_t *first, *second; /* [size] */
} dg_terms;

typedef struct {
  bool wide;
  int32_t cells;     /* of the grid; a multiple of DG_PANEL */
  int32_t functions; /* of the basis */
  int32_t classes, channels;
  int32_t coefficients; /* of all the channels */
  int32_t decorations;
  const int32_t *class_of; /* [decorations] */
  const int32_t *mirror;   /* [classes] the class of (j, i) from that of (i, j) */
  const double *base;      /* [classes] */
  const double *knee;      /* [classes] */
  const double *crowd;     /* [2][cells] the log prior of a position, for each side */
  dg_terms terms[DG_MAX_CHANNELS];
  /* Set by dg_prepare_surface(). */
  float *features;    /* [classes][channels] */
  float *by_cell;     /* [cells][functions, padded] the basis */
  float *by_function; /* [functions][cells] */
  int32_t *counting;  /* [DG_MAX_CELLS] 0, 1, 2, ... */
} dg_surface;

/* From basis[functions][cells] and features[channels][classes]. */
bool dg_prepare_surface(dg_context *context, dg_surface *surface, const double *basis,
                        const double *features);

/* The floats of `scratch` in the next three functions. */
int64_t dg_surface_scratch(const dg_surface *surface);

/* s_f summed over its functions of b alone: half[functions][cells a]. Its place in `scratch`. */
const float *dg_half_synthesise(const dg_surface *surface, int32_t channel, const double *terms,
                                float *scratch);

/* From one channel's coefficients to values[b][a]. */
void dg_synthesise(const dg_surface *surface, int32_t channel, const double *terms, float *scratch,
                   float *values);

/* The adjoint: each term's sum of products with values[b][a]. */
void dg_analyse(const dg_surface *surface, int32_t channel, const float *values, float *scratch,
                double *terms);

/* From values[channels][b][a], for one b: prob[classes][a] and, unless NULL, slope[classes][a], the
 * derivative of log h^2 by u, and scale[a], the factor that made the probabilities sum to 1. */
void dg_link_row(const dg_surface *surface, const float *values, int32_t b, float *prob,
                 float *slope, float *scale);

/* table[b][classes][a] from all channels' coefficients, or NULL. */
float *dg_new_table(dg_context *context, const dg_surface *surface, const double *coefficients);

/* In a fixed order. */
DG_INLINE float dg_sum_lanes(const dg_lanes *lanes) {
  const dg_lanes x = *lanes;
  return ((x[0] + x[1]) + (x[2] + x[3])) + ((x[4] + x[5]) + (x[6] + x[7]));
}

/* h, without a branch, so that loops over it are vectorised. */
DG_INLINE float dg_soft_root(float v, float knee) {
  const float excess = v - knee;
  const float size = __builtin_fabsf(excess);
  return knee * knee / (knee + 0.5F * (size - excess)) + 0.5F * (size + excess);
}

#endif
