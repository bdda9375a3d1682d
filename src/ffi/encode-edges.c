#include "encode-edges.h"

#include "../core/graph/encode-merge.h"
#include "../core/graph/encode-split.h"
#include "encode.h"

/* list(i, j, value), where `value` is NULL if all are 1; or just their count, if above `most`. */
static SEXP run_list_cells(dg_context *context, const SEXP *arguments) {
  dg_table table = ffi_table(arguments[0], ffi_int(arguments[1], 1, INT32_MAX, "slice") - 1);
  table.diagonal = ffi_flag(arguments[2], "diagonal");
  bool flags = false;
  const int64_t count = dg_count_nonzero(context, &table, &flags);
  if ((double)count > ffi_double(arguments[3], "most")) {
    return Rf_ScalarReal((double)count);
  }
  SEXP cells = PROTECT(ffi_new_pairs(count, flags ? NILSXP : REALSXP));
  dg_list_cells(context, &table, count, INTEGER(VECTOR_ELT(cells, 0)),
                INTEGER(VECTOR_ELT(cells, 1)), flags ? NULL : REAL(VECTOR_ELT(cells, 2)));
  UNPROTECT(1);
  return cells;
}

SEXP ffi_list_cells(SEXP x, SEXP slice, SEXP diagonal, SEXP most, SEXP options) {
  return ffi_run(options, run_list_cells, (SEXP[]){x, slice, diagonal, most});
}

/* list(i, j, value, oriented), where `value` may be NULL. */
static dg_edges read_edges(SEXP layer) {
  const R_xlen_t size = Rf_xlength(ffi_field(layer, "i"));
  SEXP value = ffi_field(layer, "value");
  if (size > INT32_MAX) {
    ffi_invalid("i");
  }
  return (dg_edges){.size = (int32_t)size,
                    .i = ffi_ints(ffi_field(layer, "i"), size, "i"),
                    .j = ffi_ints(ffi_field(layer, "j"), size, "j"),
                    .value = value == R_NilValue ? NULL : ffi_doubles(value, size, "value"),
                    .oriented = ffi_flag(ffi_field(layer, "oriented"), "oriented")};
}

static dg_merge_rules read_rules(SEXP rules) {
  const double *rounding = ffi_doubles(ffi_field(rules, "rounding"), 2, "rounding");
  return (dg_merge_rules){
      .directions = ffi_int(ffi_field(rules, "directions"), DG_SYMMETRIC, DG_KEEP, "directions"),
      .repeats = ffi_int(ffi_field(rules, "repeats"), DG_AGREE, DG_LAST, "repeats"),
      .binarise = ffi_flag(ffi_field(rules, "binarise"), "binarise"),
      .own_rounding = rounding[0],
      .layer_rounding = rounding[1]};
}

/* For each kind, c(count, layer, i, j, the two values). */
static SEXP wrap_faults(const dg_fault *faults) {
  const char *names[] = {"infinite", "conflict", "asymmetry", "overflow", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  for (int32_t kind = 0; kind < DG_FAULT_KINDS; kind++) {
    const dg_fault fault = faults[kind];
    const double figures[] = {(double)fault.count, fault.layer,    fault.i, fault.j,
                              fault.values[0],     fault.values[1]};
    SET_VECTOR_ELT(result, kind, ffi_new_doubles(figures, 6));
  }
  UNPROTECT(1);
  return result;
}

/* list(i, j, size, variable, value) as in dg_cells, not yet filled, and a view of it. */
static SEXP new_cells(const dg_merge_report *report, bool valued, dg_cells *view) {
  const char *names[] = {"i", "j", "size", "variable", "value", ""};
  SEXP cells = PROTECT(Rf_mkNamed(VECSXP, names));
  view->i = INTEGER(SET_VECTOR_ELT(cells, 0, ffi_new_vector(INTSXP, report->pairs)));
  view->j = INTEGER(SET_VECTOR_ELT(cells, 1, ffi_new_vector(INTSXP, report->pairs)));
  view->size = INTEGER(SET_VECTOR_ELT(cells, 2, ffi_new_vector(INTSXP, report->pairs)));
  view->variable = INTEGER(SET_VECTOR_ELT(cells, 3, ffi_new_vector(INTSXP, report->cells)));
  view->value =
      valued ? REAL(SET_VECTOR_ELT(cells, 4, ffi_new_vector(REALSXP, report->cells))) : NULL;
  UNPROTECT(1);
  return cells;
}

static SEXP run_merge_edges(dg_context *context, const SEXP *arguments) {
  const R_xlen_t count = Rf_xlength(arguments[1]);
  if (TYPEOF(arguments[1]) != VECSXP || count < 1 || count > INT32_MAX / 2) {
    ffi_invalid("layers");
  }
  dg_edges *layers = (dg_edges *)R_alloc((size_t)count, sizeof(dg_edges));
  for (R_xlen_t t = 0; t < count; t++) {
    layers[t] = read_edges(VECTOR_ELT(arguments[1], t));
  }
  dg_merger merger = {.n = ffi_int(arguments[0], 1, INT32_MAX - 1, "n"),
                      .rules = read_rules(arguments[2])};
  const bool valued = ffi_flag(ffi_field(arguments[2], "valued"), "valued");
  ffi_check(dg_number_rows(context, layers, (int32_t)count, &merger.layers));
  ffi_check(dg_prepare_merger(context, &merger));
  const dg_merge_report report = merger.report;

  const char *names[] = {"cells",   "faults",    "hidden",    "loops",
                         "repeats", "cancelled", "binarised", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  dg_cells cells;
  SET_VECTOR_ELT(result, 0, new_cells(&report, valued, &cells));
  dg_write_cells(context, &merger, &cells);
  SET_VECTOR_ELT(result, 1, wrap_faults(report.faults));
  SET_VECTOR_ELT(result, 2, ffi_hidden(report.hidden));
  SET_VECTOR_ELT(result, 3, Rf_ScalarReal((double)report.loops));
  SET_VECTOR_ELT(result, 4, Rf_ScalarReal((double)report.repeats));
  SET_VECTOR_ELT(result, 5, Rf_ScalarReal((double)report.cancelled));
  int *binarised = LOGICAL(SET_VECTOR_ELT(result, 6, Rf_allocVector(LGLSXP, count)));
  for (R_xlen_t t = 0; t < count; t++) {
    binarised[t] = merger.binarised[t];
  }
  UNPROTECT(1);
  return result;
}

SEXP ffi_merge_edges(SEXP n, SEXP layers, SEXP rules, SEXP options) {
  return ffi_run(options, run_merge_edges, (SEXP[]){n, layers, rules});
}

/* split() of a bare integer or double vector, by layers that are numbered 1..count. */
static SEXP run_split_rows(dg_context *context, const SEXP *arguments) {
  SEXP x = arguments[0];
  const bool real = TYPEOF(x) == REALSXP;
  const R_xlen_t rows = Rf_xlength(x);
  const void *values =
      real ? (const void *)ffi_doubles(x, rows, "value") : (const void *)ffi_ints(x, rows, "i");
  const int32_t *layer = ffi_ints(arguments[1], rows, "layer");
  const int32_t count = ffi_int(arguments[2], 1, INT32_MAX, "layers");
  int64_t *sizes = DG_NEW(context, int64_t, count);
  void **parts = DG_NEW(context, void *, count);
  ffi_check(sizes && parts ? dg_count_rows(layer, rows, count, sizes) : DG_NO_MEMORY);
  SEXP result = PROTECT(Rf_allocVector(VECSXP, count));
  for (int32_t t = 0; t < count; t++) {
    SEXP part = SET_VECTOR_ELT(result, t, ffi_new_vector(real ? REALSXP : INTSXP, sizes[t]));
    parts[t] = real ? (void *)REAL(part) : (void *)INTEGER(part);
  }
  dg_split_rows(context, layer, rows, values, real, parts);
  UNPROTECT(1);
  return result;
}

SEXP ffi_split_rows(SEXP x, SEXP layer, SEXP count, SEXP options) {
  return ffi_run(options, run_split_rows, (SEXP[]){x, layer, count});
}
