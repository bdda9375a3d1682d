/* From the user's n x n matrices to dense codes, and the upkeep of those codes. */
#ifndef DG_ENCODE_H
#define DG_ENCODE_H

#include <math.h>

#include "graph.h"

/* A read-only [n][n] matrix of doubles or of integers: one of the two pointers is NULL. NaN and
 * DG_MISSING mark an unobserved pair. The diagonal is never read. */
typedef struct {
  int32_t n;
  const double *reals;
  const int32_t *integers;
} dg_matrix;

#define DG_MISSING INT32_MIN

static inline double dg_matrix_value(const dg_matrix *matrix, int64_t cell) {
  if (matrix->reals != NULL) {
    return matrix->reals[cell];
  }
  return matrix->integers[cell] == DG_MISSING ? (double)NAN : matrix->integers[cell];
}

enum {
  DG_MAX_PACKED_LAYERS = 7, /* a byte holds their bits and still leaves the unobserved mark */
  DG_TILE = 64              /* the side of a square that stays in cache with its mirror image */
};

/* A loop over the parts of an n x n matrix, on one thread if the matrix is small. */
#define DG_MATRIX_FOR(context, n, clauses)                                                         \
  DG_PARALLEL_FOR_WITH(context, clauses DG_IF_WORK(context, (double)(n) * (n)))

/* What a layer holds besides 0, 1 and unobserved pairs. */
enum { DG_HAS_WEIGHT = 1, DG_HAS_INFINITY = 2 };

/* Sets bit t of a pair's byte in `codes` [n][n] where layer t is not 0, and writes each layer's
 * flags to `found` [count]. Gives up, and returns false, on meeting a flag in `refused`. */
bool dg_pack_layers(const dg_context *context, const dg_matrix *layers, int32_t count,
                    int32_t refused, uint8_t *codes, int32_t *found);

/* A pair is unobserved as a whole, so an NA hides all else that is known of it. */
typedef struct {
  int64_t halves; /* pairs that are NA in one direction only */
  int64_t linked; /* unobserved pairs that also have an edge */
} dg_hidden;

/* Turns packed `codes` [n][n], whose [j][i] holds the `layers` bits of the arc i -> j, into those
 * of a directed graph: [i][j] takes these bits, and above them the bits of j -> i. */
void dg_join_directions(const dg_context *context, int64_t n, int32_t layers, uint8_t *codes,
                        dg_hidden *hidden);

/* DG_DAMAGED unless the codes at a pair's two ends are valid mirror images, and only pairs have
 * codes. */
dg_status dg_check_symmetry(const dg_context *context, const dg_graph *graph);

/* Copies the pairs i < j of `codes` [n][n], which lie at [j][i], across the diagonal. */
void dg_mirror(const dg_context *context, int64_t n, uint8_t *codes);

/* Pairs per code into `counts` [decorations + 1], the unobserved ones last. A pair gives a half to
 * its code and a half to the mirror image. */
dg_status dg_tally(dg_context *context, const dg_graph *graph, double *counts);

/* Numbers the codes of a dense graph that have a positive count 1, 2, ... in their order, into
 * `codes` [n][n], which may be the graph's own. */
void dg_drop_unused(const dg_context *context, const dg_graph *graph, const double *counts,
                    uint8_t *codes);

#endif
