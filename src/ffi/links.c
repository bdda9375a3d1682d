#include "links.h"

#include "../core/links/meet.h"
#include "../core/links/shared.h"

enum { MOST_BUDGET = 1 << 16, MOST_NEAREST = 1 << 10 };

/* The first two arguments, which must have the same nodes. */
static void read_links(const SEXP *arguments, dg_links links[2]) {
  for (int32_t way = 0; way < 2; way++) {
    SEXP start = ffi_field(arguments[way], "start");
    SEXP node = ffi_field(arguments[way], "node");
    links[way].start = ffi_ints(start, way == 0 ? FFI_ANY_LENGTH : links[0].n + 1, "links");
    links[way].node = ffi_ints(node, FFI_ANY_LENGTH, "links");
    if (XLENGTH(start) < 2 || XLENGTH(start) > INT32_MAX) {
      ffi_invalid("links");
    }
    links[way].n = (int32_t)XLENGTH(start) - 1;
    links[way].entries = XLENGTH(node);
  }
}

static dg_link_pairs read_pairs(dg_context *context, SEXP x, int32_t n) {
  SEXP i = ffi_field(x, "i");
  dg_link_pairs pairs = {.size = DG_MIN(Rf_xlength(i), INT32_MAX)};
  pairs.i = ffi_indices(context, i, pairs.size, n, "pairs");
  pairs.j = ffi_indices(context, ffi_field(x, "j"), pairs.size, n, "pairs");
  return pairs;
}

static dg_walk_plan read_plan(SEXP budget, const dg_links links[2]) {
  dg_walk_plan plan = {{&links[0], &links[1]}, 0, ffi_ints(budget, FFI_ANY_LENGTH, "budget")};
  if (XLENGTH(budget) < 2 || XLENGTH(budget) > DG_MAX_STEPS) {
    ffi_invalid("budget");
  }
  plan.steps = (int32_t)XLENGTH(budget);
  for (int32_t step = 0; step < plan.steps; step++) {
    if (plan.budget[step] < 1 || plan.budget[step] > MOST_BUDGET) {
      ffi_invalid("budget");
    }
  }
  return plan;
}

static SEXP count_shared(dg_context *context, const SEXP *arguments) {
  dg_links links[2];
  read_links(arguments, links);
  const dg_link_pairs pairs = read_pairs(context, arguments[2], links->n);
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, (int)pairs.size, DG_SHARED_COLUMNS));
  ffi_check(dg_count_shared(context, &links[0], &links[1], &pairs, REAL(result)));
  UNPROTECT(1);
  return result;
}

SEXP ffi_count_shared(SEXP first, SEXP second, SEXP pairs, SEXP options) {
  return ffi_run(options, count_shared, (SEXP[]){first, second, pairs});
}

static SEXP meet_walks(dg_context *context, const SEXP *arguments) {
  dg_links links[2];
  read_links(arguments, links);
  const dg_walk_plan plan = read_plan(arguments[2], links);
  const dg_link_pairs pairs = read_pairs(context, arguments[3], links->n);
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, (int)pairs.size, dg_meeting_columns(plan.steps)));
  ffi_check(dg_meet_walks(context, &plan, &pairs, REAL(result)));
  UNPROTECT(1);
  return result;
}

SEXP ffi_meet_walks(SEXP first, SEXP second, SEXP budget, SEXP pairs, SEXP options) {
  return ffi_run(options, meet_walks, (SEXP[]){first, second, budget, pairs});
}

static SEXP nearest_by_walk(dg_context *context, const SEXP *arguments) {
  dg_links links[2];
  read_links(arguments, links);
  const dg_walk_plan plan = read_plan(arguments[2], links);
  const int32_t count = ffi_int(arguments[3], 1, MOST_NEAREST, "count");
  const char *names[] = {"partner", "mass", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SEXP partner = SET_VECTOR_ELT(result, 0, Rf_allocMatrix(INTSXP, count, links->n));
  SEXP mass = SET_VECTOR_ELT(result, 1, Rf_allocMatrix(REALSXP, count, links->n));
  ffi_check(dg_nearest_by_walk(context, &plan, count, INTEGER(partner), REAL(mass)));
  ffi_one_based(partner);
  UNPROTECT(1);
  return result;
}

SEXP ffi_nearest_by_walk(SEXP first, SEXP second, SEXP budget, SEXP count, SEXP options) {
  return ffi_run(options, nearest_by_walk, (SEXP[]){first, second, budget, count});
}
