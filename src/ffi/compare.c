#include "compare.h"

#include "../core/compare/statistics.h"

enum { MOST_DRAWS = 1000001, MOST_STEPS = 1000 };

static const dg_signs *read_signs(dg_context *context, SEXP x) {
  const int32_t units = ffi_int(ffi_field(x, "units"), 1, INT32_MAX, "signs");
  const int32_t draws = ffi_int(ffi_field(x, "draws"), 1, MOST_DRAWS, "signs");
  const int32_t seed = ffi_int(ffi_field(x, "seed"), 0, INT32_MAX, "signs");
  SEXP table = ffi_field(x, "listed");
  const int32_t *listed =
      Rf_isNull(table) ? NULL : ffi_ints(table, (R_xlen_t)units * draws, "signs");
  const dg_signs *signs = dg_new_signs(context, units, draws, (uint64_t)seed, listed);
  ffi_check(signs == NULL ? DG_NO_MEMORY : DG_OK);
  return signs;
}

static dg_sums read_sums(SEXP x, const dg_signs *signs) {
  SEXP start = ffi_field(x, "start");
  dg_sums sums = {.columns = ffi_length(start, 2, INT32_MAX, "sums") - 1};
  sums.start = ffi_ints(start, FFI_ANY_LENGTH, "sums");
  bool valid = sums.start[0] == 0;
  for (int32_t column = 0; column < sums.columns; column++) {
    valid = valid && sums.start[column] <= sums.start[column + 1];
  }
  if (!valid) {
    ffi_invalid("sums");
  }
  const int32_t terms = sums.start[sums.columns];
  sums.unit = ffi_ints(ffi_field(x, "unit"), terms, "sums");
  sums.value = ffi_doubles(ffi_field(x, "value"), terms, "sums");
  for (int32_t term = 0; term < terms; term++) {
    if (sums.unit[term] < 0 || sums.unit[term] >= signs->units) {
      ffi_invalid("sums");
    }
  }
  return sums;
}

static SEXP scan_changes(dg_context *context, const SEXP *arguments) {
  const dg_signs *signs = read_signs(context, arguments[0]);
  dg_changes changes = {.sums = read_sums(arguments[1], signs)};
  changes.places = ffi_length(arguments[3], 1, INT32_MAX, "reached");
  changes.reached = ffi_doubles(arguments[3], changes.places, "reached");
  changes.place = ffi_indices(context, arguments[2], changes.sums.columns, changes.places, "place");
  const char *names[] = {"squares", "largest", "reaching", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SEXP squares = SET_VECTOR_ELT(result, 0, Rf_allocVector(REALSXP, signs->draws));
  SEXP largest = SET_VECTOR_ELT(result, 1, Rf_allocVector(REALSXP, signs->draws));
  SEXP reaching = SET_VECTOR_ELT(result, 2, Rf_allocVector(INTSXP, changes.places));
  ffi_check(
      dg_scan_changes(context, signs, &changes, REAL(squares), REAL(largest), INTEGER(reaching)));
  UNPROTECT(1);
  return result;
}

SEXP ffi_scan_changes(SEXP signs, SEXP sums, SEXP place, SEXP reached, SEXP options) {
  return ffi_run(options, scan_changes, (SEXP[]){signs, sums, place, reached});
}

static SEXP spectral_norms(dg_context *context, const SEXP *arguments) {
  const dg_signs *signs = read_signs(context, arguments[0]);
  dg_difference matrix = {.sums = read_sums(arguments[1], signs)};
  SEXP ends = arguments[2];
  const int32_t entries = matrix.sums.columns;
  matrix.size = ffi_int(ffi_field(ends, "size"), 1, 2 * DG_MIN(entries, INT32_MAX / 2), "ends");
  matrix.i = ffi_indices(context, ffi_field(ends, "i"), entries, matrix.size, "ends");
  matrix.j = ffi_indices(context, ffi_field(ends, "j"), entries, matrix.size, "ends");
  const int32_t steps = ffi_int(arguments[3], 1, MOST_STEPS, "steps");
  SEXP norms = PROTECT(Rf_allocVector(REALSXP, signs->draws));
  ffi_check(dg_spectral_norms(context, signs, &matrix, steps, REAL(norms)));
  UNPROTECT(1);
  return norms;
}

SEXP ffi_spectral_norms(SEXP signs, SEXP sums, SEXP ends, SEXP steps, SEXP options) {
  return ffi_run(options, spectral_norms, (SEXP[]){signs, sums, ends, steps});
}
