/* Subspace iteration. Each round applies a Chebyshev polynomial in B, which keeps the noise within
 * -1..1 and grows everything beyond it fastest, and then makes the basis orthonormal again. */
#include "embed.h"

#include <math.h>
#include <string.h>

#include "../graph/multiply.h"
#include "../graph/sides.h"
#include "../support/eigen.h"
#include "../support/lanes.h"
#include "../support/random.h"
#include "../support/ranking.h"

/* Sums over the nodes are taken in a fixed number of parts, whatever the number of threads. */
enum { PARTS = 8, MAX_DEGREE = 6 };

typedef struct {
  const dg_context *context;
  const dg_embedding *embedding;
  dg_multiplier multiplier;
  dg_sides sides;
  int64_t n, width;
  float *basis, *older, *scaled, *product; /* [n][width] */
  double *gram;                            /* [PARTS][width][width] */
  double *vectors;                         /* [width][width] */
  float *rotation;                         /* [width][width] */
} iteration;

static int64_t part_start(dg_span nodes, int64_t part) {
  return nodes.first + (nodes.end - nodes.first) * part / PARTS;
}

/* Sets `scaled` to S basis on these nodes, and total[width] to its sum over them. */
static void scale_basis(iteration *it, dg_span nodes, float *total) {
  const int64_t width = it->width;
  const double *scale = it->embedding->scale;
  float sums[PARTS][DG_MAX_EMBEDDING] = {{0}};
  DG_PARALLEL_FOR_WORK(it->context, 0.5 * (double)(it->n * width))
  for (int32_t part = 0; part < PARTS; part++) {
    float sum[DG_MAX_EMBEDDING] = {0};
    for (int64_t i = part_start(nodes, part); i < part_start(nodes, part + 1); i++) {
      DG_SIMD
      for (int64_t c = 0; c < width; c++) {
        it->scaled[i * width + c] = (float)scale[i] * it->basis[i * width + c];
        sum[c] += it->scaled[i * width + c];
      }
    }
    memcpy(sums[part], sum, sizeof(sum));
  }
  for (int64_t entry = 0; entry < PARTS * width; entry++) {
    total[entry % width] += sums[entry / width][entry % width];
  }
}

/* (older, basis) becomes (basis, factor B basis - older), leaving out `older` on a first step. A
 * skew B has imaginary eigenvalues, on which the same polynomials need + older. */
static void advance(iteration *it, bool first) {
  const int64_t width = it->width;
  const int32_t sides = dg_count_sides(it->sides);
  float totals[2][DG_MAX_EMBEDDING] = {{0}};
  for (int32_t side = 0; side < sides; side++) {
    scale_basis(it, dg_side_span(it->sides, side), totals[side]);
  }
  dg_multiply(it->context, &it->multiplier, it->scaled, (int32_t)width, it->product);
  const float centre = (float)it->embedding->centre;
  const float memory = first ? 0.0F : it->embedding->skew ? -1.0F : 1.0F;
  const float own = sides == 1 ? 1 : 0; /* the node itself is among those that `total` sums */
  const dg_span nodes = {0, (int32_t)it->n};
  DG_PARALLEL_FOR_WORK(it->context, 0.5 * (double)(it->n * width))
  for (int32_t part = 0; part < PARTS; part++) {
    for (int64_t i = part_start(nodes, part); i < part_start(nodes, part + 1); i++) {
      const float factor = (first ? 1.0F : 2.0F) * (float)it->embedding->scale[i];
      const float *total = totals[i < it->sides.rows];
      DG_SIMD
      for (int64_t c = 0; c < width; c++) {
        const int64_t at = i * width + c;
        const float centred = it->product[at] - centre * (total[c] - own * it->scaled[at]);
        it->older[at] = factor * centred - memory * it->older[at];
      }
    }
  }
  float *newest = it->older;
  it->older = it->basis;
  it->basis = newest;
}

static void form_gram(iteration *it, dg_span nodes) {
  const int64_t width = it->width;
  DG_PARALLEL_FOR_WORK(it->context, 0.2 * (double)(it->n * width * width))
  for (int32_t part = 0; part < PARTS; part++) {
    double *gram = it->gram + part * width * width;
    double row[DG_MAX_EMBEDDING];
    memset(gram, 0, width * width * sizeof(double));
    for (int64_t i = part_start(nodes, part); i < part_start(nodes, part + 1); i++) {
      for (int64_t p = 0; p < width; p++) {
        row[p] = it->basis[i * width + p];
      }
      for (int64_t p = 0; p < width; p++) {
        DG_SIMD
        for (int64_t q = p & ~1; q < width; q++) {
          gram[p * width + q] += row[p] * row[q];
        }
      }
    }
  }
  for (int64_t p = 0; p < width; p++) {
    for (int64_t q = p; q < width; q++) {
      for (int64_t part = 1; part < PARTS; part++) {
        it->gram[p * width + q] += it->gram[(part * width + p) * width + q];
      }
      it->gram[q * width + p] = it->gram[p * width + q];
    }
  }
}

/* Rotates these nodes' basis to its principal axes, longest first, and of unit length if
 * `normalise`. An axis that is lost in rounding error becomes zero. */
static void rotate_side(iteration *it, dg_span nodes, bool normalise) {
  const int64_t width = it->width;
  form_gram(it, nodes);
  dg_eigen((int32_t)width, it->gram, it->vectors);
  double total = 0;
  int32_t index[DG_MAX_EMBEDDING];
  dg_ranked axes[DG_MAX_EMBEDDING];
  for (int32_t axis = 0; axis < width; axis++) {
    total += it->gram[axis * width + axis];
    index[axis] = axis;
    axes[axis] = (dg_ranked){(float)it->gram[axis * width + axis], axis};
  }
  dg_sort_ranked(axes, width);
  for (int64_t place = 0; place < width; place++) {
    const int64_t axis = axes[place].item;
    const double square = it->gram[axis * width + axis];
    const double factor = !(square > 1e-12 * total + 1e-30) ? 0 : normalise ? 1 / sqrt(square) : 1;
    for (int64_t c = 0; c < width; c++) {
      it->rotation[c * width + place] = (float)(factor * it->vectors[axis * width + c]);
    }
  }
  DG_PARALLEL_FOR_WORK(it->context, 0.1 * (double)(it->n * width * width))
  for (int32_t part = 0; part < PARTS; part++) {
    float row[DG_MAX_EMBEDDING];
    for (int64_t i = part_start(nodes, part); i < part_start(nodes, part + 1); i++) {
      memcpy(row, it->basis + i * width, width * sizeof(float));
      dg_combine_rows(it->context->wide, it->rotation, (int32_t)width, index, row, (int32_t)width,
                      it->basis + i * width);
    }
  }
}

/* B takes vectors on one side to the other, so each side has a basis of its own. */
static void rotate_basis(iteration *it, bool normalise) {
  for (int32_t side = 0; side < dg_count_sides(it->sides); side++) {
    rotate_side(it, dg_side_span(it->sides, side), normalise);
  }
}

/* The highest degree that leaves the weakest axes within a float's precision of the strongest.
 * The basis is B times an orthonormal one, so its longest column estimates the top eigenvalue. */
static int32_t safe_degree(const iteration *it) {
  float squares[DG_MAX_EMBEDDING] = {0};
  for (int64_t i = 0; i < it->n; i++) {
    DG_SIMD
    for (int64_t c = 0; c < it->width; c++) {
      squares[c] += it->basis[i * it->width + c] * it->basis[i * it->width + c];
    }
  }
  double top = 1.5;
  for (int64_t c = 0; c < it->width; c++) {
    top = fmax(top, squares[c] / (double)dg_count_sides(it->sides));
  }
  return (int32_t)fmin(fmax(acosh(3e4) / acosh(sqrt(top)), 2), MAX_DEGREE);
}

dg_status dg_embed(dg_context *context, const dg_graph *graph, const dg_embedding *embedding,
                   double *vectors) {
  const int64_t n = graph->n;
  const int64_t width = embedding->width;
  iteration it = {.context = context,
                  .embedding = embedding,
                  .sides = dg_node_sides(graph),
                  .n = n,
                  .width = width,
                  .basis = DG_NEW(context, float, (n * width)),
                  .older = DG_NEW(context, float, (n * width)),
                  .scaled = DG_NEW(context, float, (n * width)),
                  .product = DG_NEW(context, float, (n * width)),
                  .gram = DG_NEW(context, double, (PARTS * width * width)),
                  .vectors = DG_NEW(context, double, (width * width)),
                  .rotation = DG_NEW(context, float, (width * width))};
  if (!(it.basis && it.older && it.scaled && it.product && it.gram && it.vectors && it.rotation &&
        dg_new_multiplier(context, graph, embedding->score, &it.multiplier))) {
    return DG_NO_MEMORY;
  }
  uint64_t state = embedding->seed;
  for (int64_t at = 0; at < n * width; at++) {
    it.basis[at] = (float)(dg_uniform(&state) - 0.5);
  }
  advance(&it, true);
  for (int32_t round = 0; round < embedding->rounds; round++) {
    rotate_basis(&it, true);
    advance(&it, true);
    for (int32_t degree = safe_degree(&it); degree > 1; degree--) {
      advance(&it, false);
    }
  }
  rotate_basis(&it, true);
  advance(&it, true);
  rotate_basis(&it, false);
  for (int64_t i = 0; i < n; i++) {
    for (int64_t c = 0; c < width; c++) {
      vectors[c * n + i] = it.basis[i * width + c];
    }
  }
  return DG_OK;
}
