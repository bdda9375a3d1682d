/* A clustering of block pairs into shapes, and the two terms of its BIC. */
#ifndef DG_SHAPES_SCORE_H
#define DG_SHAPES_SCORE_H

#include "../support/context.h"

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

/* -2 log-likelihood of first[decorations] + second[decorations], pooled. `second` may be NULL. */
double dg_deviance(const double *first, const double *second, int32_t decorations);

/* The parameters of one shape with these counts. */
int32_t dg_parameters(const dg_shapes *model, const double *counts);

#endif
