#include "../core/graph/degrees.h"
#include "../core/start/embed.h"
#include "../core/start/metis.h"
#include "../core/start/multilevel.h"
#include "../core/start/path.h"
#include "../core/start/spectral.h"
#include "search.h"

static SEXP total_degrees(dg_context *context, const SEXP *arguments) {
  const dg_graph graph = ffi_graph(context, arguments[0]);
  SEXP degrees = Rf_allocMatrix(INTSXP, graph.n, 2);
  dg_total_degrees(context, &graph, INTEGER(degrees), INTEGER(degrees) + graph.n);
  return degrees;
}

SEXP ffi_total_degrees(SEXP store, SEXP options) {
  return ffi_run(options, total_degrees, &store);
}

/* At least one code, each in low..high. */
static const int32_t *read_codes(SEXP codes, int32_t low, int32_t high) {
  const int32_t *values = ffi_ints(codes, FFI_ANY_LENGTH, "codes");
  bool valid = XLENGTH(codes) >= 1 && XLENGTH(codes) <= INT32_MAX;
  for (R_xlen_t place = 0; place < XLENGTH(codes); place++) {
    valid &= values[place] >= low && values[place] <= high;
  }
  if (!valid) {
    ffi_invalid("codes");
  }
  return values;
}

static SEXP degrees(dg_context *context, const SEXP *arguments) {
  const dg_graph graph = ffi_graph(context, arguments[0]);
  const int32_t *codes = read_codes(arguments[1], 1, graph.decorations);
  const int32_t size = LENGTH(arguments[1]);
  SEXP result = PROTECT(Rf_allocMatrix(INTSXP, size, graph.n));
  ffi_check(dg_degrees(context, &graph, codes, size, INTEGER(result)));
  UNPROTECT(1);
  return result;
}

SEXP ffi_degrees(SEXP store, SEXP codes, SEXP options) {
  return ffi_run(options, degrees, (SEXP[]){store, codes});
}

static SEXP degree_products(dg_context *context, const SEXP *arguments) {
  const dg_graph graph = ffi_graph(context, arguments[0]);
  const int32_t *codes = read_codes(arguments[1], 0, graph.decorations - 1);
  const int32_t size = LENGTH(arguments[1]);
  const int32_t *values = ffi_ints(arguments[2], (R_xlen_t)size * graph.n, "degrees");
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, size, dg_count_sides(dg_node_sides(&graph))));
  ffi_check(dg_degree_products(context, &graph, codes, size, values, REAL(result)));
  UNPROTECT(1);
  return result;
}

SEXP ffi_degree_products(SEXP store, SEXP codes, SEXP degrees, SEXP options) {
  return ffi_run(options, degree_products, (SEXP[]){store, codes, degrees});
}

static SEXP embed(dg_context *context, const SEXP *arguments) {
  const dg_graph graph = ffi_graph(context, arguments[0]);
  SEXP settings = arguments[1];
  const dg_embedding embedding = {
      .score = ffi_doubles(ffi_field(settings, "score"), graph.decorations + 1, "score"),
      .centre = ffi_double(ffi_field(settings, "centre"), "centre"),
      .skew = ffi_flag(ffi_field(settings, "skew"), "skew"),
      .scale = ffi_doubles(ffi_field(settings, "scale"), graph.n, "scale"),
      .width = dg_padded(ffi_int(ffi_field(settings, "width"), 1, DG_MAX_EMBEDDING, "width")),
      .rounds = ffi_int(ffi_field(settings, "rounds"), 0, 100, "rounds"),
      .seed = ffi_int(ffi_field(settings, "seed"), 0, INT32_MAX, "seed")};
  SEXP vectors = PROTECT(Rf_allocMatrix(REALSXP, graph.n, embedding.width));
  ffi_check(dg_embed(context, &graph, &embedding, REAL(vectors)));
  UNPROTECT(1);
  return vectors;
}

SEXP ffi_embed(SEXP store, SEXP embedding, SEXP options) {
  return ffi_run(options, embed, (SEXP[]){store, embedding});
}

static dg_points read_points(dg_context *context, SEXP x) {
  enum { MAX_DIMENSIONS = 1 << 16 };
  int32_t dimensions = 0;
  const int32_t size = ffi_matrix_rows(x, &dimensions, "points");
  const double *columns = ffi_doubles(x, (R_xlen_t)size * dimensions, "points");
  if (dimensions > MAX_DIMENSIONS) {
    ffi_invalid("points");
  }
  dg_points points;
  ffi_check(dg_new_points(context, columns, size, dimensions, &points) ? DG_OK : DG_NO_MEMORY);
  return points;
}

static SEXP spectral_orders(dg_context *context, const SEXP *arguments) {
  const dg_points points = read_points(context, arguments[0]);
  const int32_t *centres = read_codes(arguments[1], 1, DG_MIN(points.size, DG_MAX_CENTRES));
  const int32_t starts = LENGTH(arguments[1]);
  const int32_t *seeds = ffi_ints(arguments[2], starts, "seeds");
  SEXP orders = PROTECT(Rf_allocMatrix(INTSXP, points.size, starts));
  ffi_check(dg_spectral_orders(context, &points, starts, centres, seeds, INTEGER(orders)));
  UNPROTECT(1);
  return ffi_one_based(orders);
}

SEXP ffi_spectral_orders(SEXP points, SEXP centres, SEXP seeds, SEXP options) {
  return ffi_run(options, spectral_orders, (SEXP[]){points, centres, seeds});
}

static SEXP nearest_neighbours(dg_context *context, const SEXP *arguments) {
  const dg_points points = read_points(context, arguments[0]);
  const int32_t count = ffi_int(arguments[1], 1, points.size - 1, "count");
  SEXP neighbours = PROTECT(Rf_allocMatrix(INTSXP, count, points.size));
  ffi_check(dg_nearest_neighbours(context, &points, count, INTEGER(neighbours)));
  UNPROTECT(1);
  return ffi_one_based(neighbours);
}

SEXP ffi_nearest_neighbours(SEXP points, SEXP count, SEXP options) {
  return ffi_run(options, nearest_neighbours, (SEXP[]){points, count});
}

static SEXP short_path(dg_context *context, const SEXP *arguments) {
  const dg_points points = read_points(context, arguments[0]);
  float *distance = DG_NEW(context, float, (int64_t)points.size *points.size);
  ffi_check(distance == NULL ? DG_NO_MEMORY : DG_OK);
  SEXP order = Rf_allocVector(INTSXP, points.size);
  dg_short_path(&points, distance, INTEGER(order));
  return ffi_one_based(order);
}

SEXP ffi_short_path(SEXP points, SEXP options) {
  return ffi_run(options, short_path, &points);
}

/* A column of labels, and from the multilevel start a second one of communities. */
static SEXP cut_start(dg_context *context, const SEXP *arguments, bool by_metis) {
  const dg_graph graph = ffi_graph(context, arguments[0]);
  const int32_t *linked = ffi_ints(arguments[1], graph.decorations, "linked");
  const dg_sides k = ffi_blocks(arguments[2], &graph, graph.n);
  const int32_t seed = ffi_int(arguments[3], 0, INT32_MAX, "seed");
  SEXP labels = PROTECT(Rf_allocMatrix(INTSXP, graph.n, by_metis ? 1 : 2));
  int32_t *cut = INTEGER(labels);
  ffi_check(by_metis ? dg_metis_start(context, &graph, linked, k, seed, cut)
                     : dg_multilevel_start(context, &graph, linked, k, seed, cut, cut + graph.n));
  UNPROTECT(1);
  return ffi_one_based(labels);
}

static SEXP metis_start(dg_context *context, const SEXP *arguments) {
  return cut_start(context, arguments, true);
}

static SEXP multilevel_start(dg_context *context, const SEXP *arguments) {
  return cut_start(context, arguments, false);
}

SEXP ffi_multilevel_start(SEXP store, SEXP linked, SEXP k, SEXP seed, SEXP options) {
  return ffi_run(options, multilevel_start, (SEXP[]){store, linked, k, seed});
}

SEXP ffi_metis_start(SEXP store, SEXP linked, SEXP k, SEXP seed, SEXP options) {
  return ffi_run(options, metis_start, (SEXP[]){store, linked, k, seed});
}
