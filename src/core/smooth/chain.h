/* The Gibbs sampler of a smooth graphon, which draws the surface and the positions in turn. */
#ifndef DG_CHAIN_H
#define DG_CHAIN_H

#include "../graph/graph.h"
#include "prior.h"
#include "surface.h"

typedef struct {
  int32_t warmup, kept; /* sweeps */
  int32_t draws;        /* at most `kept`, and evenly spaced among those */
  uint64_t seed;
  const double *totals; /* [classes] the observed pairs of each, all above 0 */
  int32_t *cell;        /* [n] where the chain starts, and then where it ends */
  /* The results: means over the kept sweeps, and the draws. */
  uint8_t *beliefs;     /* [n][cells] as dg_pack_beliefs() gives them */
  double *coefficients; /* [coefficients] */
  double *base;         /* [classes] in place of the surface's, so that the fit has those totals */
  double evidence;      /* about the log of the marginal likelihood, for comparing chains */
  uint8_t *drawn_cells; /* [draws][n] */
  double *drawn_coefficients; /* [draws][coefficients] */
} dg_chain;

dg_status dg_run_chain(dg_context *context, const dg_graph *graph, const dg_surface *surface,
                       dg_prior *priors, dg_chain *chain);

/* Fills the beliefs[n][cells] that are all zero, given the others and the surface. */
dg_status dg_place_nodes(dg_context *context, const dg_graph *graph, const dg_surface *surface,
                         const double *coefficients, uint8_t *beliefs);

#endif
