#include <string.h>

#include "../core/graph/encode-pairs.h"
#include "../core/graph/encode-weights.h"
#include "encode.h"

SEXP ffi_new_doubles(const double *values, int32_t count) {
  SEXP result = Rf_allocVector(REALSXP, count);
  if (count > 0) {
    memcpy(REAL(result), values, (size_t)count * sizeof(double));
  }
  return result;
}

/* A column each for the infinite and the asymmetric pairs: their number, and the first (i, j). */
static SEXP run_scan(dg_context *context, const SEXP *arguments) {
  const dg_matrix weights = ffi_matrix(arguments[0], 0);
  const double *tolerance = ffi_doubles(arguments[1], 2, "tolerance");
  const dg_scan scan = dg_scan_weights(context, &weights, tolerance[0], tolerance[1]);
  const dg_faults faults[] = {scan.infinite, scan.asymmetric};
  SEXP result = Rf_allocMatrix(REALSXP, 3, 2);
  for (int64_t kind = 0; kind < 2; kind++) {
    const int64_t i = faults[kind].first / weights.n;
    REAL(result)[3 * kind] = (double)faults[kind].count;
    REAL(result)[3 * kind + 1] = (double)i + 1;
    REAL(result)[3 * kind + 2] = (double)(faults[kind].first % weights.n) + 1;
  }
  return result;
}

SEXP ffi_scan_weights(SEXP weights, SEXP tolerance, SEXP options) {
  return ffi_run(options, run_scan, (SEXP[]){weights, tolerance});
}

static SEXP run_summarise(dg_context *context, const SEXP *x) {
  const dg_matrix weights = ffi_matrix(*x, 0);
  const dg_weight_summary summary = dg_summarise_weights(context, &weights);
  return ffi_new_doubles(
      (double[]){(double)summary.edges, (double)summary.unobserved, summary.min, summary.max}, 4);
}

SEXP ffi_summarise_weights(SEXP weights, SEXP options) {
  return ffi_run(options, run_summarise, &weights);
}

static SEXP run_sample(dg_context *context, const SEXP *arguments) {
  const dg_matrix weights = ffi_matrix(arguments[0], 0);
  const double most = ffi_double(arguments[1], "max");
  if (most < 0) {
    ffi_invalid("max");
  }
  const int64_t edges = dg_summarise_weights(context, &weights).edges;
  const int64_t count = (int64_t)DG_MIN((double)edges, most);
  SEXP sample = Rf_allocVector(REALSXP, count);
  dg_sample_weights(&weights, edges, count, REAL(sample));
  return sample;
}

SEXP ffi_sample_weights(SEXP weights, SEXP most, SEXP options) {
  return ffi_run(options, run_sample, (SEXP[]){weights, most});
}

/* NULL when there are more than `most`. */
SEXP ffi_distinct_weights(SEXP weights, SEXP most) {
  const dg_matrix matrix = ffi_matrix(weights, 0);
  double distinct[DG_DENSE_UNOBSERVED];
  const int32_t count =
      dg_distinct_weights(&matrix, ffi_int(most, 0, DG_DENSE_UNOBSERVED, "most"), distinct);
  return count < 0 ? R_NilValue : ffi_new_doubles(distinct, count);
}

static SEXP run_list(dg_context *context, const SEXP *x) {
  const dg_matrix weights = ffi_matrix(*x, 0);
  const dg_weight_summary summary = dg_summarise_weights(context, &weights);
  const int64_t count = summary.edges + summary.unobserved;
  SEXP pairs = ffi_new_pairs(count, REALSXP);
  dg_list_weights(&weights, count, INTEGER(VECTOR_ELT(pairs, 0)), INTEGER(VECTOR_ELT(pairs, 1)),
                  REAL(VECTOR_ELT(pairs, 2)), NA_REAL);
  return pairs;
}

SEXP ffi_list_weights(SEXP weights, SEXP options) {
  return ffi_run(options, run_list, &weights);
}

static SEXP run_gather(dg_context *context, const SEXP *arguments) {
  const dg_matrix matrix = ffi_matrix(arguments[0], 0);
  const dg_graph rows = ffi_graph(context, arguments[1]);
  if (rows.codes != NULL || rows.n != matrix.n) {
    ffi_invalid("store");
  }
  SEXP result = Rf_allocVector(REALSXP, rows.start[rows.n]);
  dg_gather_weights(&rows, &matrix, REAL(result), NA_REAL);
  return result;
}

SEXP ffi_gather_weights(SEXP weights, SEXP pattern, SEXP options) {
  return ffi_run(options, run_gather, (SEXP[]){weights, pattern});
}

static dg_bins read_bins(SEXP breaks, int32_t most) {
  const double *values = ffi_doubles(breaks, FFI_ANY_LENGTH, "breaks");
  const R_xlen_t count = XLENGTH(breaks);
  if (count < 1 || count > most) {
    ffi_invalid("breaks");
  }
  for (R_xlen_t b = 1; b < count; b++) {
    if (!(values[b - 1] <= values[b])) {
      ffi_invalid("breaks");
    }
  }
  return (dg_bins){(int32_t)count, values};
}

static SEXP run_bin(dg_context *context, const SEXP *arguments) {
  const dg_matrix weights = ffi_matrix(arguments[0], 0);
  const dg_bins bins = read_bins(arguments[1], DG_DENSE_UNOBSERVED);
  SEXP codes = ffi_new_codes(weights.n);
  dg_bin_weights(context, &weights, &bins, RAW(codes));
  return codes;
}

SEXP ffi_bin_matrix(SEXP weights, SEXP breaks, SEXP options) {
  return ffi_run(options, run_bin, (SEXP[]){weights, breaks});
}

SEXP ffi_bin_vector(SEXP weights, SEXP breaks) {
  const double *values = ffi_doubles(weights, FFI_ANY_LENGTH, "weight");
  const dg_bins bins = read_bins(breaks, INT32_MAX);
  const R_xlen_t count = XLENGTH(weights);
  SEXP result = Rf_allocVector(INTSXP, count);
  int32_t *codes = INTEGER(result);
  for (R_xlen_t entry = 0; entry < count; entry++) {
    codes[entry] = dg_bin(&bins, values[entry]);
  }
  return result;
}
