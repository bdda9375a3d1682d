#include "mixed.h"

#include "../core/model/mixed.h"

enum { MAX_COUNT = INT32_MAX / 4 };

static int32_t block_entries(const dg_mixed *model) {
  return 2 * model->ways - 1;
}

static dg_mixed read_model(dg_context *context, SEXP list) {
  dg_mixed model = {.n = ffi_int(ffi_field(list, "n"), 1, MAX_COUNT, "n"),
                    .ways = ffi_int(ffi_field(list, "ways"), 1, 2, "ways"),
                    .pairs = ffi_length(ffi_field(list, "i"), 1, MAX_COUNT, "i"),
                    .cells = ffi_int(ffi_field(list, "cells"), 1, MAX_COUNT, "cells")};
  const R_xlen_t pairs = model.pairs;
  const R_xlen_t entries = block_entries(&model);
  model.i = ffi_indices(context, ffi_field(list, "i"), pairs, model.n, "i");
  model.j = ffi_indices(context, ffi_field(list, "j"), pairs, model.n, "j");
  model.cell =
      ffi_indices(context, ffi_field(list, "cell"), model.ways * pairs, model.cells, "cell");
  model.weight = ffi_doubles(ffi_field(list, "weight"), entries * pairs, "weight");
  model.precision = ffi_doubles(ffi_field(list, "precision"), entries * model.n, "precision");
  model.cell_precision = ffi_double(ffi_field(list, "cell_precision"), "cell_precision");
  return model;
}

static SEXP mixed_solve(dg_context *context, const SEXP *arguments) {
  const dg_mixed model = read_model(context, arguments[0]);
  const int32_t rows = model.ways * model.pairs;
  int32_t columns = 0;
  const R_xlen_t effects = (R_xlen_t)model.ways * model.n + model.cells;
  ffi_matrix_rows(arguments[1], &columns, "target");
  const double *target = ffi_doubles(arguments[1], (R_xlen_t)rows * columns, "target");
  ffi_doubles(arguments[2], effects * columns, "start");
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"effects", "fitted", ""}));
  double *solution = REAL(SET_VECTOR_ELT(result, 0, Rf_duplicate(arguments[2])));
  double *fitted = REAL(SET_VECTOR_ELT(result, 1, Rf_allocMatrix(REALSXP, rows, columns)));
  ffi_check(dg_mixed_solve(context, &model, columns, target, solution, fitted));
  UNPROTECT(1);
  return result;
}

SEXP ffi_mixed_solve(SEXP model, SEXP target, SEXP start, SEXP options) {
  return ffi_run(options, mixed_solve, (SEXP[]){model, target, start});
}

static SEXP mixed_spread(dg_context *context, const SEXP *arguments) {
  const dg_mixed model = read_model(context, arguments[0]);
  const int32_t entries = block_entries(&model);
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"nodes", "pairs", ""}));
  double *nodes = REAL(SET_VECTOR_ELT(result, 0, Rf_allocMatrix(REALSXP, model.n, entries)));
  double *pairs = REAL(SET_VECTOR_ELT(result, 1, Rf_allocMatrix(REALSXP, model.pairs, entries)));
  ffi_check(dg_mixed_spread(context, &model, nodes, pairs));
  UNPROTECT(1);
  return result;
}

SEXP ffi_mixed_spread(SEXP model, SEXP options) {
  return ffi_run(options, mixed_spread, (SEXP[]){model});
}
