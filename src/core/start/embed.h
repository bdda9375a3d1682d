/* The leading eigenvectors of B = S (A - centre J) S, where A holds a score for each pair's code,
 * J is 1 for the pairs that exist, and S is diagonal. The caller scales S so that noise has
 * eigenvalues of size at most 1. In a two-mode graph they are the singular vectors of B's rows x
 * columns part, the left ones on the row nodes and the right ones on the others. */
#ifndef DG_EMBED_H
#define DG_EMBED_H

#include "../graph/graph.h"

enum { DG_MAX_EMBEDDING = 64 };

typedef struct {
  const double *score; /* [decorations + 1] 0 for "none" first, the unobserved pairs' last */
  double centre;
  bool skew;           /* the score of (j, i) is minus that of (i, j), and not the same */
  const double *scale; /* [n] the diagonal of S */
  int32_t width;       /* padded, at most DG_MAX_EMBEDDING */
  int32_t rounds;
  uint64_t seed;
} dg_embedding;

/* vectors[width][n], longest first, each as long as its eigenvalue is large. */
dg_status dg_embed(dg_context *context, const dg_graph *graph, const dg_embedding *embedding,
                   double *vectors);

#endif
