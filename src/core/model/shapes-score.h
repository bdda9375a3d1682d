/* A clustering of block pairs into shapes, and the two terms of its BIC. */
#ifndef DG_SHAPES_SCORE_H
#define DG_SHAPES_SCORE_H

#include "../support/context.h"

enum { DG_MAX_MERGED_SHAPES = 3000 };

/* In a directed graph, the pairs within one block look the same from both ends. A shape that holds
 * such a cell is symmetric: it gives each decoration the probability of its mirror image. */
typedef struct {
  int32_t cells; /* block pairs */
  int32_t decorations;
  const double *counts;  /* [cells][decorations] */
  const int32_t *mirror; /* [decorations] */
  const int32_t *within; /* [cells] 1 for a cell that makes its shape symmetric, else 0 */
  int32_t wanted;        /* the number of shapes, or 0 to choose it by BIC */
  double penalty;        /* BIC's, for each parameter */
  bool seen_only;        /* a shape has parameters only for the decorations that it shows */
  int32_t *shape;        /* out: [cells] */
  int32_t shapes;        /* out */
  double *bic;           /* out: [DG_MAX_MERGED_SHAPES] for 1, 2, ... shapes */
  int32_t path;          /* out: the length of `bic`, or 0 if the number of shapes was given */
} dg_shapes;

static inline double dg_shape_count(const dg_shapes *model, const double *counts, int64_t l,
                                    bool symmetric) {
  return symmetric ? (counts[l] + counts[model->mirror[l]]) / 2 : counts[l];
}

/* -2 log-likelihood of first[decorations] + second[decorations], pooled. `second` may be NULL. */
double dg_deviance(const dg_shapes *model, const double *first, const double *second,
                   bool symmetric);

/* The parameters of one shape with these counts. */
int32_t dg_parameters(const dg_shapes *model, const double *counts, bool symmetric);

#endif
