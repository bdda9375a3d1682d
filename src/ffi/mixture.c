#include <string.h>

#include "../core/model/mixture-rows.h"
#include "../core/model/mixture-totals.h"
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
  member.labels = ffi_ints(ffi_field(x, "labels"), first->n, "labels");
  SEXP mirror = Rf_getAttrib(design, Rf_install("mirror"));
  if (mirror != R_NilValue) {
    member.mirror = ffi_indices(context, mirror, member.decorations, member.decorations, "design");
  }
  SEXP effects = ffi_field(x, "effects");
  if (effects != R_NilValue) {
    ffi_matrix_rows(design, &member.factors, "design");
    member.design = ffi_doubles(design, (R_xlen_t)member.factors * member.decorations, "design");
    member.effects = ffi_doubles(effects, (R_xlen_t)member.factors * member.n, "effects");
  }
  return member;
}

static void check_member_status(dg_status status) {
  if (status == DG_DAMAGED) {
    ffi_invalid("labels or probabilities");
  }
  ffi_check(status);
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
    check_member_status(dg_add_member(context, &member, weights[place], &pairs, REAL(sum)));
    dg_release(context, mark);
    dg_poll(context, 0);
  }
  UNPROTECT(1);
  return sum;
}

SEXP ffi_mix_members(SEXP members, SEXP weights, SEXP design, SEXP pairs, SEXP options) {
  return ffi_run(options, mix_members, (SEXP[]){members, weights, design, pairs});
}

static SEXP match_totals(dg_context *context, const SEXP *arguments) {
  SEXP given = arguments[1];
  const dg_member sizes = measure_member(arguments[0]);
  const dg_member member = read_member(context, arguments[0], ffi_field(given, "design"), &sizes);
  dg_totals totals = {
      .groups = ffi_int(ffi_field(given, "groups"), 1, member.n, "groups"),
      .pairs = ffi_doubles(ffi_field(given, "pairs"), (R_xlen_t)member.k * member.k, "pairs"),
      .target = ffi_doubles(ffi_field(given, "target"), member.decorations, "target"),
      .oriented = ffi_flag(ffi_field(given, "oriented"), "oriented")};
  totals.group = ffi_indices(context, ffi_field(given, "group"), member.n, totals.groups, "group");
  SEXP scale = PROTECT(Rf_allocVector(REALSXP, member.decorations));
  check_member_status(dg_match_totals(context, &member, &totals, REAL(scale)));
  UNPROTECT(1);
  return scale;
}

SEXP ffi_match_totals(SEXP member, SEXP totals, SEXP options) {
  return ffi_run(options, match_totals, (SEXP[]){member, totals});
}

static SEXP sum_rows(dg_context *context, const SEXP *arguments) {
  const dg_graph graph = ffi_graph(context, arguments[0]);
  const int32_t *dim = ffi_ints(Rf_getAttrib(arguments[3], R_DimSymbol), 3, "terms");
  if (dim[2] != graph.decorations) {
    ffi_invalid("terms");
  }
  dg_row_terms job = {.size = (int32_t)DG_MIN(Rf_xlength(arguments[1]), INT32_MAX),
                      .width = dim[0],
                      .k = dim[1],
                      .terms = ffi_doubles(arguments[3], FFI_ANY_LENGTH, "terms")};
  job.nodes = ffi_indices(context, arguments[1], job.size, graph.n, "nodes");
  job.labels = ffi_indices(context, arguments[2], graph.n, job.k, "labels");
  SEXP sums = PROTECT(Rf_allocMatrix(REALSXP, job.width, job.size));
  ffi_check(dg_sum_rows(context, &graph, &job, REAL(sums)));
  UNPROTECT(1);
  return sums;
}

SEXP ffi_sum_rows(SEXP store, SEXP nodes, SEXP labels, SEXP terms, SEXP options) {
  return ffi_run(options, sum_rows, (SEXP[]){store, nodes, labels, terms});
}
