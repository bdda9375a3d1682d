/* The leading eigenvectors of B = S (A - centre (11' - I)) S, where A holds a score for each
 * pair's code and S is diagonal. The caller scales S so that noise has eigenvalues within -1..1. */
#ifndef DG_EMBED_H
#define DG_EMBED_H

#include "../graph/graph.h"

enum { DG_MAX_EMBEDDING = 64 };

typedef struct {
  const double *score; /* [decorations + 1] 0 for "none" first, the unobserved pairs' last */
  double centre;
  const double *scale; /* [n] the diagonal of S */
  int32_t width;       /* padded, at most DG_MAX_EMBEDDING */
  int32_t rounds;
  uint64_t seed;
} dg_embedding;

/* vectors[width][n], in no order, each as long as its eigenvalue is large. */
dg_status dg_embed(dg_context *context, const dg_graph *graph, const dg_embedding *embedding,
                   double *vectors);

#endif
