#include <string.h>

#include "../core/model/mixture.h"
#include "mixture.h"

/* The sizes of a member: its nodes, blocks and decorations. */
static dg_member measure_member(SEXP x) {
  SEXP dims = Rf_getAttrib(ffi_field(x, "prob"), R_DimSymbol);
  const int32_t *dim = ffi_ints(dims, 3, "prob");
  const R_xlen_t n = Rf_xlength(ffi_field(x, "labels"));
  if (dim[0] != dim[1] || dim[2] < 1 || n > INT32_MAX) {
    ffi_invalid("prob");
  }
  return (dg_member){.n = (int32_t)n, .k = dim[0], .decorations = dim[2]};
}

/* Its nodes and decorations must be those of `first`. */
static dg_member read_member(dg_context *context, SEXP x, SEXP design, const dg_member *first) {
  dg_member member = measure_member(x);
  const R_xlen_t table = (R_xlen_t)member.k * member.k * first->decorations;
  member.prob = ffi_doubles(ffi_field(x, "prob"), table, "prob");
  member.labels = ffi_indices(context, ffi_field(x, "labels"), first->n, member.k, "labels");
  SEXP effects = ffi_field(x, "effects");
  if (effects != R_NilValue) {
    ffi_matrix_rows(design, &member.factors, "design");
    member.design = ffi_doubles(design, (R_xlen_t)member.factors * member.decorations, "design");
    member.effects = ffi_doubles(effects, (R_xlen_t)member.factors * member.n, "effects");
  }
  return member;
}

static SEXP mix_members(dg_context *context, const SEXP *arguments) {
  SEXP members = arguments[0];
  if (TYPEOF(members) != VECSXP || XLENGTH(members) < 1) {
    ffi_invalid("members");
  }
  const double *weights = ffi_doubles(arguments[1], XLENGTH(members), "weights");
  const dg_member first = measure_member(VECTOR_ELT(members, 0));
  SEXP i = ffi_field(arguments[3], "i");
  SEXP codes = ffi_field(arguments[3], "codes");
  dg_queries pairs = {.size = DG_MIN(Rf_xlength(i), INT32_MAX)};
  pairs.i = ffi_indices(context, i, pairs.size, first.n, "pairs");
  pairs.j = ffi_indices(context, ffi_field(arguments[3], "j"), pairs.size, first.n, "pairs");
  if (codes != R_NilValue) {
    pairs.codes = ffi_indices(context, codes, pairs.size, first.decorations, "codes");
  }
  SEXP sum = PROTECT(Rf_allocMatrix(REALSXP, (int)pairs.size, pairs.codes ? 1 : first.decorations));
  if (pairs.size > 0) {
    memset(REAL(sum), 0, XLENGTH(sum) * sizeof(double));
  }
  const dg_allocation *mark = context->newest;
  for (R_xlen_t place = 0; place < XLENGTH(members); place++) {
    const dg_member member = read_member(context, VECTOR_ELT(members, place), arguments[2], &first);
    ffi_check(dg_add_member(context, &member, weights[place], &pairs, REAL(sum)));
    dg_release(context, mark);
    dg_poll(context, 0);
  }
  UNPROTECT(1);
  return sum;
}

SEXP ffi_mix_members(SEXP members, SEXP weights, SEXP design, SEXP pairs, SEXP options) {
  return ffi_run(options, mix_members, (SEXP[]){members, weights, design, pairs});
}
