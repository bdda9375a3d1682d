#include "shapes.h"

#include "../core/model/shapes.h"

static SEXP shapes(dg_context *context, const SEXP *arguments) {
  SEXP settings = arguments[1];
  dg_shapes model = {.penalty = ffi_double(ffi_field(settings, "penalty"), "penalty"),
                     .seen_only = ffi_flag(ffi_field(settings, "seen_only"), "seen_only")};
  model.decorations = ffi_matrix_rows(arguments[0], &model.cells, "counts");
  model.counts = ffi_doubles(arguments[0], (R_xlen_t)model.cells * model.decorations, "counts");
  model.mirror = ffi_indices(context, ffi_field(settings, "mirror"), model.decorations,
                             model.decorations, "mirror");
  model.within = ffi_ints(ffi_field(settings, "within"), model.cells, "within");
  model.wanted = ffi_int(ffi_field(settings, "wanted"), 0, model.cells, "shapes");
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"shape", "bic", ""}));
  model.shape = INTEGER(SET_VECTOR_ELT(result, 0, Rf_allocVector(INTSXP, model.cells)));
  model.bic = REAL(SET_VECTOR_ELT(result, 1, Rf_allocVector(REALSXP, DG_MAX_MERGED_SHAPES)));
  ffi_check(dg_find_shapes(context, &model));
  ffi_one_based(VECTOR_ELT(result, 0));
  SET_VECTOR_ELT(result, 1, Rf_lengthgets(VECTOR_ELT(result, 1), model.path));
  UNPROTECT(1);
  return result;
}

SEXP ffi_shapes(SEXP counts, SEXP settings, SEXP options) {
  return ffi_run(options, shapes, (SEXP[]){counts, settings});
}
