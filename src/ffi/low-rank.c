#include "low-rank.h"

#include "../core/model/low-rank.h"

enum { MAX_STEPS = 1000 };

/* The axis is nodes x 4: the two ends' means, and then their squares. */
static SEXP refine(dg_context *context, const SEXP *arguments) {
  const int32_t nodes = ffi_ints(Rf_getAttrib(arguments[1], R_DimSymbol), 2, "axis")[0];
  ffi_doubles(arguments[1], 4 * (R_xlen_t)nodes, "axis");
  SEXP value = ffi_field(arguments[0], "y");
  const int32_t count = ffi_length(value, 0, INT32_MAX, "arcs");
  const dg_valued_arcs arcs = {
      nodes,
      count,
      {ffi_indices(context, ffi_field(arguments[0], "i"), count, nodes, "arcs"),
       ffi_indices(context, ffi_field(arguments[0], "j"), count, nodes, "arcs")},
      ffi_doubles(value, count, "arcs")};
  const double noise = ffi_double(arguments[2], "noise");
  const int32_t *steps = ffi_ints(arguments[3], 2, "steps");
  if (DG_MIN(steps[0], steps[1]) < 0 || DG_MAX(steps[0], steps[1]) > MAX_STEPS) {
    ffi_invalid("steps");
  }
  SEXP result = PROTECT(Rf_duplicate(arguments[1]));
  double *columns = REAL(result);
  dg_axis axis = {{columns, columns + nodes},
                  {columns + 2 * (R_xlen_t)nodes, columns + 3 * (R_xlen_t)nodes}};
  ffi_check(dg_refine_axis(context, &arcs, noise, steps[0], steps[1], &axis));
  UNPROTECT(1);
  return result;
}

SEXP ffi_refine_axis(SEXP arcs, SEXP axis, SEXP noise, SEXP steps, SEXP options) {
  const SEXP arguments[] = {arcs, axis, noise, steps};
  return ffi_run(options, refine, arguments);
}
