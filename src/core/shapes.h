/* Clusters block pairs into shapes that share one distribution. */
#ifndef DG_SHAPES_H
#define DG_SHAPES_H

#include "context.h"

enum { DG_MAX_MERGED_SHAPES = 3000 };

typedef struct {
  int32_t cells; /* block pairs */
  int32_t decorations;
  const double *counts; /* [cells][decorations] */
  int32_t wanted;       /* the number of shapes, or 0 to choose it by BIC */
  double penalty;       /* BIC's, for each parameter */
  bool seen_only;       /* a shape has parameters only for the decorations that it shows */
  int32_t *shape;       /* out: [cells] */
  int32_t shapes;       /* out */
  double *bic;          /* out: [DG_MAX_MERGED_SHAPES] for 1, 2, ... shapes */
  int32_t path;         /* out: the length of `bic` */
} dg_shapes;

dg_status dg_find_shapes(dg_context *context, dg_shapes *model);

/* -2 log-likelihood of first[decorations] + second[decorations], pooled. `second` may be NULL. */
double dg_deviance(const double *first, const double *second, int32_t decorations);

/* The parameters of one shape with these counts. */
int32_t dg_parameters(const dg_shapes *model, const double *counts);

/* Sets `shape` and `shapes` by splitting: into `most` shapes when `exactly`, and otherwise for as
 * long as a split earns a good part of its penalty. */
dg_status dg_split_shapes(dg_context *context, dg_shapes *model, int32_t most, bool exactly);

#endif
