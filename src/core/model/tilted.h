/* A block model under a tilt that is known for every pair. The probability of decoration l at a
 * pair of blocks a and b is table[a][b][l] tilt[pattern[l]], scaled to sum to 1. */
#ifndef DG_TILTED_H
#define DG_TILTED_H

#include "../support/context.h"

typedef struct {
  int32_t n, k, decorations, patterns;
  int32_t sweeps;         /* the most passes in which each node moves to its best block */
  uint64_t seed;          /* unless 0, nodes move to a block drawn from their posterior instead */
  const double *prior;    /* [k][n] positive: of each node's block, up to a factor for each node */
  const int32_t *side;    /* [k] a node moves only among the blocks of its side */
  const int32_t *pattern; /* [decorations] */
  const int32_t *mirror;  /* [decorations] */
  int32_t pairs;
  const int32_t *i, *j, *code; /* [pairs] */
  const double *weight;        /* [pairs] */
  const double *tilt;          /* [pairs][patterns] positive */
  int32_t *label;              /* [n] the start, replaced by the result */
  /* out: [decorations][k][k] the table, times each block pair's pairs. After a draw it is that from
   * before the last pass. */
  double *counts;
} dg_tilted;

dg_status dg_fit_tilted(dg_context *context, dg_tilted *model);

#endif
