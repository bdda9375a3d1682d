#include <string.h>

#include "../core/smooth/chain.h"
#include "../core/smooth/lookup.h"
#include "smooth.h"

enum { MAX_SWEEPS = 100000 };

static SEXP item(SEXP list, int32_t place, const char *name) {
  if (TYPEOF(list) != VECSXP || place >= XLENGTH(list)) {
    ffi_invalid(name);
  }
  return VECTOR_ELT(list, place);
}

/* A matrix of bytes with these `rows`. Its columns go to `columns`. */
static const uint8_t *read_bytes(SEXP x, int32_t rows, int32_t *columns, const char *name) {
  if (TYPEOF(x) != RAWSXP || ffi_matrix_rows(x, columns, name) != rows) {
    ffi_invalid(name);
  }
  return RAW_RO(x);
}

static void read_terms(dg_context *context, SEXP channels, dg_surface *surface) {
  surface->channels = ffi_length(channels, 1, DG_MAX_CHANNELS, "terms");
  for (int32_t f = 0; f < surface->channels; f++) {
    SEXP x = item(channels, f, "terms");
    SEXP first = ffi_field(x, "first");
    dg_terms *terms = &surface->terms[f];
    terms->size = ffi_length(first, 1, surface->functions * surface->functions, "terms");
    terms->sign = ffi_int(ffi_field(x, "sign"), -1, 1, "terms");
    terms->first = ffi_indices(context, first, terms->size, surface->functions, "terms");
    terms->second =
        ffi_indices(context, ffi_field(x, "second"), terms->size, surface->functions, "terms");
    terms->offset = surface->coefficients;
    surface->coefficients += terms->size;
  }
}

/* As smooth_surface() makes it. */
static dg_surface read_surface(dg_context *context, SEXP x) {
  dg_surface surface = {0};
  SEXP basis = ffi_field(x, "basis");
  SEXP class_of = ffi_field(x, "class");
  surface.cells = ffi_matrix_rows(basis, &surface.functions, "basis");
  if (surface.cells % DG_PANEL != 0 || surface.cells > DG_MAX_CELLS ||
      surface.functions > surface.cells) {
    ffi_invalid("basis");
  }
  read_terms(context, ffi_field(x, "terms"), &surface);
  const int32_t classes = ffi_length(ffi_field(x, "base"), 1, DG_MAX_CLASSES, "base");
  surface.classes = classes;
  surface.base = ffi_doubles(ffi_field(x, "base"), classes, "base");
  surface.knee = ffi_doubles(ffi_field(x, "knee"), classes, "knee");
  surface.crowd = ffi_doubles(ffi_field(x, "crowd"), (R_xlen_t)2 * surface.cells, "crowd");
  surface.mirror = ffi_indices(context, ffi_field(x, "mirror"), classes, classes, "mirror");
  surface.decorations = ffi_length(class_of, 1, INT32_MAX - 1, "class");
  surface.class_of = ffi_indices(context, class_of, surface.decorations, classes, "class");
  /* Class 0 is "none", and only that. */
  for (int32_t code = 0; code < surface.decorations; code++) {
    const int32_t own = surface.class_of[code];
    if ((own == 0) != (code == 0) || (surface.mirror[own] == 0) != (code == 0)) {
      ffi_invalid("class");
    }
  }
  const double *features =
      ffi_doubles(ffi_field(x, "features"), (R_xlen_t)classes * surface.channels, "features");
  const bool ready =
      dg_prepare_surface(context, &surface, ffi_doubles(basis, FFI_ANY_LENGTH, "basis"), features);
  ffi_check(ready ? DG_OK : DG_NO_MEMORY);
  return surface;
}

static dg_graph read_graph(const dg_context *context, SEXP store, const dg_surface *surface) {
  const dg_graph graph = ffi_graph(context, store);
  if (graph.decorations != surface->decorations) {
    ffi_invalid("class");
  }
  return graph;
}

/* A matrix of a row for each term, and of at most `most` columns. */
static const double *read_columns(SEXP x, int32_t size, int32_t most, int32_t *columns) {
  if (ffi_matrix_rows(x, columns, "priors") != size || *columns > most) {
    ffi_invalid("priors");
  }
  return ffi_doubles(x, FFI_ANY_LENGTH, "priors");
}

static dg_prior *read_priors(dg_context *context, SEXP list, const dg_surface *surface) {
  dg_prior *priors = DG_NEW(context, dg_prior, surface->channels);
  ffi_check(priors != NULL ? DG_OK : DG_NO_MEMORY);
  for (int32_t f = 0; priors != NULL && f < surface->channels; f++) {
    SEXP x = item(list, f, "priors");
    dg_prior *prior = &priors[f];
    prior->size = surface->terms[f].size;
    prior->trait = read_columns(ffi_field(x, "traits"), prior->size, DG_MAX_TRAITS, &prior->traits);
    prior->ridge = read_columns(ffi_field(x, "ridges"), prior->size, DG_MAX_RIDGES, &prior->ridges);
    prior->usual = ffi_doubles(ffi_field(x, "usual"), prior->traits, "priors");
  }
  return priors;
}

static SEXP smooth_chain(dg_context *context, const SEXP *arguments) {
  const dg_surface surface = read_surface(context, arguments[1]);
  const dg_graph graph = read_graph(context, arguments[0], &surface);
  dg_prior *priors = read_priors(context, arguments[2], &surface);
  SEXP settings = arguments[3];
  dg_chain chain = {0};
  chain.warmup = ffi_int(ffi_field(settings, "warmup"), 0, MAX_SWEEPS, "warmup");
  chain.kept = ffi_int(ffi_field(settings, "kept"), 1, MAX_SWEEPS, "kept");
  chain.draws = ffi_int(ffi_field(settings, "draws"), 0, chain.kept, "draws");
  chain.seed = (uint64_t)ffi_int(ffi_field(settings, "seed"), 0, INT32_MAX, "seed");
  chain.totals = ffi_doubles(ffi_field(settings, "totals"), surface.classes, "totals");
  chain.cell = ffi_indices(context, ffi_field(settings, "cells"), graph.n, surface.cells, "cells");
  const char *names[] = {"beliefs", "coefficients", "drawn_cells", "drawn_coefficients",
                         "base",    "cells",        "evidence",    ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  chain.beliefs = RAW(SET_VECTOR_ELT(result, 0, Rf_allocMatrix(RAWSXP, surface.cells, graph.n)));
  chain.coefficients =
      REAL(SET_VECTOR_ELT(result, 1, Rf_allocVector(REALSXP, surface.coefficients)));
  chain.drawn_cells = RAW(SET_VECTOR_ELT(result, 2, Rf_allocMatrix(RAWSXP, graph.n, chain.draws)));
  chain.drawn_coefficients =
      REAL(SET_VECTOR_ELT(result, 3, Rf_allocMatrix(REALSXP, surface.coefficients, chain.draws)));
  chain.base = REAL(SET_VECTOR_ELT(result, 4, Rf_allocVector(REALSXP, surface.classes)));
  ffi_check(dg_run_chain(context, &graph, &surface, priors, &chain));
  SEXP cells = SET_VECTOR_ELT(result, 5, Rf_allocVector(INTSXP, graph.n));
  memcpy(INTEGER(cells), chain.cell, graph.n * sizeof(int32_t));
  ffi_one_based(cells);
  SET_VECTOR_ELT(result, 6, Rf_ScalarReal(chain.evidence));
  UNPROTECT(1);
  return result;
}

SEXP ffi_smooth_chain(SEXP store, SEXP surface, SEXP priors, SEXP settings, SEXP options) {
  return ffi_run(options, smooth_chain, (SEXP[]){store, surface, priors, settings});
}

typedef struct {
  dg_surface surface;
  int32_t n;
  const uint8_t *beliefs;
  const double *coefficients;
} smooth_member;

static smooth_member read_member(dg_context *context, SEXP x) {
  smooth_member member = {.surface = read_surface(context, ffi_field(x, "surface"))};
  member.beliefs = read_bytes(ffi_field(x, "beliefs"), member.surface.cells, &member.n, "beliefs");
  member.coefficients =
      ffi_doubles(ffi_field(x, "coefficients"), member.surface.coefficients, "coefficients");
  return member;
}

static SEXP smooth_place(dg_context *context, const SEXP *arguments) {
  const smooth_member member = read_member(context, arguments[1]);
  const dg_graph graph = read_graph(context, arguments[0], &member.surface);
  if (graph.n != member.n) {
    ffi_invalid("beliefs");
  }
  SEXP beliefs = PROTECT(Rf_duplicate(ffi_field(arguments[1], "beliefs")));
  ffi_check(dg_place_nodes(context, &graph, &member.surface, member.coefficients, RAW(beliefs)));
  UNPROTECT(1);
  return beliefs;
}

SEXP ffi_smooth_place(SEXP store, SEXP member, SEXP options) {
  return ffi_run(options, smooth_place, (SEXP[]){store, member});
}

/* Returns the matrix that `lookup` writes to, unprotected. */
static SEXP read_lookup(dg_context *context, const SEXP *arguments, const smooth_member *member,
                        dg_lookup *lookup) {
  const int32_t decorations = member->surface.decorations;
  SEXP i = ffi_field(arguments[1], "i");
  SEXP codes = ffi_field(arguments[1], "codes");
  const int32_t size = ffi_length(i, 0, INT32_MAX, "pairs");
  *lookup = (dg_lookup){.size = size};
  lookup->i = ffi_indices(context, i, size, member->n, "pairs");
  lookup->j = ffi_indices(context, ffi_field(arguments[1], "j"), size, member->n, "pairs");
  if (codes != R_NilValue) {
    lookup->codes = ffi_indices(context, codes, size, decorations, "codes");
  }
  lookup->rows = ffi_int(ffi_field(arguments[0], "rows"), 0, member->n - 1, "rows");
  lookup->share = ffi_doubles(ffi_field(arguments[0], "share"), decorations, "share");
  SEXP prob = Rf_allocMatrix(REALSXP, size, lookup->codes != NULL ? 1 : decorations);
  lookup->prob = REAL(prob);
  return prob;
}

static SEXP smooth_mean(dg_context *context, const SEXP *arguments) {
  const smooth_member member = read_member(context, arguments[0]);
  dg_lookup lookup;
  SEXP prob = PROTECT(read_lookup(context, arguments, &member, &lookup));
  ffi_check(
      dg_look_up_mean(context, &member.surface, member.coefficients, member.beliefs, &lookup));
  UNPROTECT(1);
  return prob;
}

SEXP ffi_smooth_mean(SEXP member, SEXP pairs, SEXP options) {
  return ffi_run(options, smooth_mean, (SEXP[]){member, pairs});
}

static SEXP smooth_draw(dg_context *context, const SEXP *arguments) {
  const smooth_member member = read_member(context, arguments[0]);
  int32_t draws = 0;
  const uint8_t *cells =
      read_bytes(ffi_field(arguments[0], "drawn_cells"), member.n, &draws, "draws");
  const int32_t draw = ffi_int(arguments[2], 1, draws, "draw") - 1;
  dg_lookup lookup;
  SEXP prob = PROTECT(read_lookup(context, arguments, &member, &lookup));
  ffi_check(dg_look_up_draw(context, &member.surface, member.coefficients,
                            cells + (int64_t)draw * member.n, draw, &lookup));
  UNPROTECT(1);
  return prob;
}

SEXP ffi_smooth_draw(SEXP member, SEXP pairs, SEXP draw, SEXP options) {
  return ffi_run(options, smooth_draw, (SEXP[]){member, pairs, draw});
}

static SEXP central_intervals(dg_context *context, const SEXP *arguments) {
  int32_t draws = 0;
  const int32_t size = ffi_matrix_rows(arguments[0], &draws, "values");
  const double *values = ffi_doubles(arguments[0], FFI_ANY_LENGTH, "values");
  const double level = ffi_double(arguments[1], "level");
  if (level <= 0 || level > 1) {
    ffi_invalid("level");
  }
  SEXP ends = PROTECT(Rf_allocMatrix(REALSXP, size, 2));
  ffi_check(dg_central_intervals(context, values, size, draws, level, REAL(ends)));
  UNPROTECT(1);
  return ends;
}

SEXP ffi_central_intervals(SEXP values, SEXP level, SEXP options) {
  return ffi_run(options, central_intervals, (SEXP[]){values, level});
}
