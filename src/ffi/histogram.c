#include "histogram.h"

#include "../core/model/histogram.h"
#include "../core/model/offset.h"

static dg_table as_table(SEXP prob) {
  const int32_t *dim = ffi_ints(Rf_getAttrib(prob, R_DimSymbol), 2, "prob");
  const dg_table table = {dim[0], dim[1], ffi_doubles(prob, (R_xlen_t)dim[0] * dim[1], "prob")};
  return table;
}

static dg_pieces as_pieces(dg_context *context, SEXP list, int32_t columns) {
  SEXP column = ffi_field(list, "column");
  dg_pieces pieces = {.count = ffi_length(column, 1, INT32_MAX, "alphabet")};
  pieces.whole = ffi_int(ffi_field(list, "whole"), 0, 1, "alphabet") == 1;
  pieces.column = ffi_indices(context, column, pieces.count, columns, "alphabet");
  pieces.share = ffi_doubles(ffi_field(list, "share"), pieces.count, "alphabet");
  pieces.lower = ffi_doubles(ffi_field(list, "lower"), pieces.count, "alphabet");
  pieces.upper = ffi_doubles(ffi_field(list, "upper"), pieces.count, "alphabet");
  return pieces;
}

/* `offsets` is pair_offsets() of R/coding-offset.R. */
static void summarise_rows(const dg_table *table, const dg_pieces *pieces, SEXP offsets,
                           dg_offset_summary summary, double at, double *result) {
  const double *shift = ffi_doubles(ffi_field(offsets, "shift"), table->rows, "alphabet");
  const double *scale = ffi_doubles(ffi_field(offsets, "scale"), table->rows, "alphabet");
  const bool whole = ffi_flag(ffi_field(offsets, "whole"), "alphabet");
  for (int64_t row = 0; row < table->rows; row++) {
    const dg_offset_law law = {pieces,     table->prob + row, table->rows,
                               shift[row], scale[row],        whole};
    result[row] = summary(&law, at);
  }
}

static SEXP summarise(dg_context *context, const SEXP *arguments) {
  /* In the order of `weight_summaries` in R/coding-histogram.R. */
  const dg_summary shared[] = {dg_mean, dg_cdf, dg_density, dg_quantile};
  const dg_offset_summary own[] = {dg_offset_mean, dg_offset_cdf, dg_offset_density,
                                   dg_offset_quantile};
  const dg_table table = as_table(arguments[0]);
  const dg_pieces pieces = as_pieces(context, arguments[1], table.columns);
  const int32_t type = ffi_int(arguments[3], 1, 4, "type") - 1;
  const int32_t count = ffi_length(arguments[4], 1, INT32_MAX, "at");
  const double *at = ffi_doubles(arguments[4], count, "at");
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, (int)table.rows, count));
  for (int32_t point = 0; point < count; point++) {
    double *column = REAL(result) + point * table.rows;
    if (Rf_isNull(arguments[2])) {
      shared[type](&table, &pieces, at[point], column);
    } else {
      summarise_rows(&table, &pieces, arguments[2], own[type], at[point], column);
    }
    dg_poll(context, (double)point / count);
  }
  UNPROTECT(1);
  return result;
}

SEXP ffi_histogram(SEXP prob, SEXP pieces, SEXP offsets, SEXP summary, SEXP at, SEXP options) {
  const SEXP arguments[] = {prob, pieces, offsets, summary, at};
  return ffi_run(options, summarise, arguments);
}

SEXP ffi_first_invalid_row(SEXP prob) {
  const dg_table table = as_table(prob);
  return Rf_ScalarInteger((int)dg_first_invalid_row(&table) + 1);
}

SEXP ffi_draw_codes(SEXP prob, SEXP uniform) {
  const dg_table table = as_table(prob);
  const double *levels = ffi_doubles(uniform, table.rows, "uniform");
  SEXP codes = PROTECT(Rf_allocVector(INTSXP, table.rows));
  dg_draw_codes(&table, levels, INTEGER(codes));
  UNPROTECT(1);
  return codes;
}
