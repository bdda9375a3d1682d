#include "tilted.h"

#include <string.h>

#include "../core/model/tilted.h"

enum { MAX_BLOCKS = 20000, MAX_SWEEPS = 1000 };

static void read_pairs(dg_context *context, SEXP pairs, dg_tilted *model) {
  SEXP tilt = ffi_field(pairs, "tilt");
  model->patterns = ffi_matrix_rows(tilt, &model->pairs, "tilt");
  model->tilt = ffi_doubles(tilt, (R_xlen_t)model->patterns * model->pairs, "tilt");
  model->i = ffi_indices(context, ffi_field(pairs, "i"), model->pairs, model->n, "i");
  model->j = ffi_indices(context, ffi_field(pairs, "j"), model->pairs, model->n, "j");
  model->code =
      ffi_indices(context, ffi_field(pairs, "code"), model->pairs, model->decorations, "code");
  model->weight = ffi_doubles(ffi_field(pairs, "weight"), model->pairs, "weight");
}

static SEXP tilted_blocks(dg_context *context, const SEXP *arguments) {
  SEXP settings = arguments[2];
  SEXP sides = ffi_field(settings, "sides");
  SEXP mirror = ffi_field(settings, "mirror");
  dg_tilted model = {.n = ffi_length(arguments[1], 1, INT32_MAX - 2, "labels"),
                     .k = ffi_length(sides, 1, MAX_BLOCKS, "sides"),
                     .decorations = ffi_length(mirror, 1, INT32_MAX, "mirror"),
                     .sweeps = ffi_int(ffi_field(settings, "sweeps"), 0, MAX_SWEEPS, "sweeps")};
  model.seed = ffi_int(ffi_field(settings, "seed"), 0, INT32_MAX, "seed");
  const R_xlen_t priors = model.sweeps > 0 ? (R_xlen_t)model.n * model.k : 0;
  model.prior = ffi_doubles(ffi_field(settings, "prior"), priors, "prior");
  read_pairs(context, arguments[0], &model);
  model.side = ffi_ints(sides, model.k, "sides");
  model.mirror = ffi_indices(context, mirror, model.decorations, model.decorations, "mirror");
  model.pattern = ffi_indices(context, ffi_field(settings, "pattern"), model.decorations,
                              model.patterns, "pattern");
  model.label = ffi_indices(context, arguments[1], model.n, model.k, "labels");
  context->bytes_left -= (double)model.k * model.k * model.decorations * sizeof(double);
  ffi_check(context->bytes_left < 0 ? DG_NO_MEMORY : DG_OK);

  SEXP result = PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"labels", "counts", ""}));
  model.counts = REAL(
      SET_VECTOR_ELT(result, 1, Rf_alloc3DArray(REALSXP, model.k, model.k, model.decorations)));
  ffi_check(dg_fit_tilted(context, &model));
  SEXP labels = SET_VECTOR_ELT(result, 0, Rf_allocVector(INTSXP, model.n));
  memcpy(INTEGER(labels), model.label, model.n * sizeof(int32_t));
  ffi_one_based(labels);
  UNPROTECT(1);
  return result;
}

SEXP ffi_tilted_blocks(SEXP pairs, SEXP labels, SEXP settings, SEXP options) {
  return ffi_run(options, tilted_blocks, (SEXP[]){pairs, labels, settings});
}
