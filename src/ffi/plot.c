#include "plot.h"

#include <string.h>

#include "../core/graph/describe.h"

enum { MAX_PIXELS = 2000 };

static SEXP new_zeros(R_xlen_t length) {
  SEXP zeros = Rf_allocVector(REALSXP, length);
  memset(REAL(zeros), 0, (size_t)length * sizeof(double));
  return zeros;
}

static SEXP sum_pixels(dg_context *context, const SEXP *arguments) {
  const dg_graph graph = ffi_graph(context, arguments[0]);
  dg_raster raster = {.size = ffi_int(arguments[2], 1, MAX_PIXELS, "size")};
  int32_t codes = 0;
  raster.pixel = ffi_indices(context, arguments[1], graph.n, raster.size, "pixel");
  raster.channels = ffi_matrix_rows(arguments[3], &codes, "values");
  raster.values =
      ffi_doubles(arguments[3], (R_xlen_t)raster.channels * graph.decorations, "values");
  SEXP sums = PROTECT(new_zeros((R_xlen_t)raster.size * raster.size * raster.channels));
  ffi_check(dg_sum_pixels(context, &graph, &raster, REAL(sums)));
  UNPROTECT(1);
  return sums;
}

SEXP ffi_sum_pixels(SEXP store, SEXP pixel, SEXP size, SEXP values, SEXP options) {
  const SEXP arguments[] = {store, pixel, size, values};
  return ffi_run(options, sum_pixels, arguments);
}

static SEXP count_triangles(dg_context *context, const SEXP *arguments) {
  const dg_graph graph = ffi_graph(context, arguments[0]);
  if (graph.codes != NULL) {
    ffi_invalid("store");
  }
  SEXP triangles = PROTECT(new_zeros(graph.n));
  ffi_check(dg_count_triangles(context, &graph, REAL(triangles)));
  UNPROTECT(1);
  return triangles;
}

SEXP ffi_count_triangles(SEXP store, SEXP options) {
  return ffi_run(options, count_triangles, &store);
}
