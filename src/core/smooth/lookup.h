/* What a fitted smooth graphon says of pairs of nodes. */
#ifndef DG_LOOKUP_H
#define DG_LOOKUP_H

#include "surface.h"

/* A decoration's probability is in proportion to its `share` times its class's. */
typedef struct {
  int64_t size;
  const int32_t *i, *j; /* [size] */
  const int32_t *codes; /* [size] to ask for one decoration of each pair, or NULL for all */
  int32_t rows;         /* as in dg_graph; a pair within a side is "none" */
  const double *share;  /* [decorations] */
  double *prob;         /* [decorations, or 1][size] the result */
} dg_lookup;

/* The surface's mean over both nodes' beliefs[n][cells]. */
dg_status dg_look_up_mean(dg_context *context, const dg_surface *surface,
                          const double *coefficients, const uint8_t *beliefs,
                          const dg_lookup *lookup);

/* The surface at both nodes' cell[n]. `draw` is its number in the chain. */
dg_status dg_look_up_draw(dg_context *context, const dg_surface *surface,
                          const double *coefficients, const uint8_t *cell, int32_t draw,
                          const dg_lookup *lookup);

/* ends[2][size]: the central interval of each row of values[draws][size]. It is NaN where more than
 * half of the values are. */
dg_status dg_central_intervals(dg_context *context, const double *values, int64_t size,
                               int32_t draws, double level, double *ends);

#endif
