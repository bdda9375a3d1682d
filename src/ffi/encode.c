#include "encode.h"

#include "../core/graph/encode-pairs.h"

dg_matrix ffi_matrix(SEXP x, int32_t slice) {
  SEXP dim = Rf_getAttrib(x, R_DimSymbol);
  const int type = TYPEOF(x);
  if ((type != REALSXP && type != INTSXP && type != LGLSXP) || Rf_xlength(dim) < 2) {
    ffi_invalid("weights");
  }
  const int32_t *sides = ffi_ints(dim, FFI_ANY_LENGTH, "weights");
  const R_xlen_t cells = (R_xlen_t)sides[0] * sides[0];
  if (sides[0] < 1 || sides[1] != sides[0] || slice < 0 || slice >= XLENGTH(x) / cells) {
    ffi_invalid("weights");
  }
  dg_matrix matrix = {.n = sides[0]};
  if (type == REALSXP) {
    matrix.reals = REAL_RO(x) + slice * cells;
  } else {
    matrix.integers = (type == LGLSXP ? LOGICAL_RO(x) : INTEGER_RO(x)) + slice * cells;
  }
  return matrix;
}

SEXP ffi_new_codes(int32_t n) {
  if (n > DG_DENSE_MAX_NODES) {
    ffi_invalid("n");
  }
  return Rf_allocVector(RAWSXP, (R_xlen_t)n * n);
}

SEXP ffi_new_pairs(R_xlen_t count, SEXPTYPE value) {
  const char *names[] = {"i", "j", "value", ""};
  SEXP pairs = PROTECT(Rf_mkNamed(VECSXP, names));
  for (int32_t field = 0; field < 3; field++) {
    SET_VECTOR_ELT(pairs, field, Rf_allocVector(field < 2 ? INTSXP : value, count));
  }
  UNPROTECT(1);
  return pairs;
}

static dg_graph dense_graph(SEXP store) {
  const dg_graph graph = ffi_graph(store);
  if (graph.codes == NULL) {
    ffi_invalid("codes");
  }
  return graph;
}

static SEXP tally(dg_context *context, const dg_graph *graph) {
  SEXP counts = PROTECT(Rf_allocVector(REALSXP, (R_xlen_t)graph->decorations + 1));
  ffi_check(dg_tally(context, graph, REAL(counts)));
  UNPROTECT(1);
  return counts;
}

/* list(codes, counts, flags), or NULL when the layers need more than packing. `counts` is by
 * combination of layers; `codes` numbers only the combinations that occur. */
static SEXP run_pack_layers(dg_context *context, const SEXP *arguments) {
  SEXP arrays = arguments[0];
  const R_xlen_t count = Rf_xlength(arrays);
  if (TYPEOF(arrays) != VECSXP || count < 1 || count > DG_MAX_PACKED_LAYERS) {
    ffi_invalid("layers");
  }
  const int32_t *slices = ffi_indices(context, arguments[1], count, INT32_MAX, "slices");
  const int32_t refused =
      DG_HAS_INFINITY | (ffi_flag(arguments[2], "binarise") ? 0 : DG_HAS_WEIGHT);
  dg_matrix layers[DG_MAX_PACKED_LAYERS];
  for (R_xlen_t t = 0; t < count; t++) {
    layers[t] = ffi_matrix(VECTOR_ELT(arrays, t), slices[t]);
    if (layers[t].n != layers[0].n) {
      ffi_invalid("layers");
    }
  }
  const char *names[] = {"codes", "counts", "flags", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  uint8_t *codes = RAW(SET_VECTOR_ELT(result, 0, ffi_new_codes(layers[0].n)));
  int32_t *found = INTEGER(SET_VECTOR_ELT(result, 2, Rf_allocVector(INTSXP, count)));
  const dg_graph graph = {.n = layers[0].n, .decorations = 1 << count, .codes = codes};
  const bool packed = dg_pack_layers(context, layers, (int32_t)count, refused, codes, found) &&
                      dg_check_symmetry(context, &graph) == DG_OK;
  if (packed) {
    dg_drop_unused(context, &graph, REAL(SET_VECTOR_ELT(result, 1, tally(context, &graph))), codes);
  }
  UNPROTECT(1);
  return packed ? result : R_NilValue;
}

SEXP ffi_pack_layers(SEXP arrays, SEXP slices, SEXP binarise, SEXP options) {
  return ffi_run(options, run_pack_layers, (SEXP[]){arrays, slices, binarise});
}

static SEXP run_check_store(dg_context *context, const SEXP *store) {
  const dg_graph graph = ffi_graph(*store);
  ffi_check(dg_check_symmetry(context, &graph));
  return tally(context, &graph);
}

SEXP ffi_check_store(SEXP store, SEXP options) {
  return ffi_run(options, run_check_store, &store);
}

static SEXP run_tally(dg_context *context, const SEXP *store) {
  const dg_graph graph = ffi_graph(*store);
  return tally(context, &graph);
}

SEXP ffi_tally(SEXP store, SEXP options) {
  return ffi_run(options, run_tally, &store);
}

static SEXP run_drop_unused(dg_context *context, const SEXP *store) {
  const dg_graph graph = dense_graph(*store);
  SEXP counts = PROTECT(tally(context, &graph));
  SEXP codes = PROTECT(ffi_new_codes(graph.n));
  dg_drop_unused(context, &graph, REAL(counts), RAW(codes));
  UNPROTECT(2);
  return codes;
}

SEXP ffi_drop_unused(SEXP store, SEXP options) {
  return ffi_run(options, run_drop_unused, &store);
}

static SEXP run_list_codes(dg_context *context, const SEXP *store) {
  const dg_graph graph = dense_graph(*store);
  const double none = REAL(tally(context, &graph))[0];
  const R_xlen_t count = (R_xlen_t)graph.n * (graph.n - 1) / 2 - (R_xlen_t)none;
  SEXP pairs = ffi_new_pairs(count, INTSXP);
  dg_list_codes(&graph, count, INTEGER(VECTOR_ELT(pairs, 0)), INTEGER(VECTOR_ELT(pairs, 1)),
                INTEGER(VECTOR_ELT(pairs, 2)));
  return pairs;
}

SEXP ffi_list_codes(SEXP store, SEXP options) {
  return ffi_run(options, run_list_codes, &store);
}

static SEXP run_pair_codes(dg_context *context, const SEXP *arguments) {
  const dg_graph graph = ffi_graph(arguments[0]);
  const int32_t *i = ffi_indices(context, arguments[1], FFI_ANY_LENGTH, graph.n, "i");
  const R_xlen_t count = XLENGTH(arguments[1]);
  const int32_t *j = ffi_indices(context, arguments[2], count, graph.n, "j");
  SEXP result = Rf_allocVector(INTSXP, count);
  int32_t *codes = INTEGER(result);
  for (R_xlen_t pair = 0; pair < count; pair++) {
    const int32_t code = dg_pair_code(&graph, i[pair], j[pair]);
    codes[pair] = code == graph.decorations ? NA_INTEGER : code;
  }
  return result;
}

SEXP ffi_pair_codes(SEXP store, SEXP i, SEXP j, SEXP options) {
  return ffi_run(options, run_pair_codes, (SEXP[]){store, i, j});
}

/* The offsets and nodes of sparse rows, and one more integer for each entry, not yet filled. */
static SEXP new_rows(int32_t n, R_xlen_t entries, const char *third) {
  const char *names[] = {"start", "node", third, ""};
  SEXP rows = PROTECT(Rf_mkNamed(VECSXP, names));
  for (int32_t field = 0; field < 3; field++) {
    SET_VECTOR_ELT(rows, field, Rf_allocVector(INTSXP, field == 0 ? (R_xlen_t)n + 1 : entries));
  }
  UNPROTECT(1);
  return rows;
}

static SEXP run_build_rows(dg_context *context, const SEXP *arguments) {
  const int32_t n = ffi_int(arguments[0], 1, INT32_MAX - 1, "n");
  const R_xlen_t count = Rf_xlength(arguments[1]);
  if (count > INT32_MAX / 2) {
    ffi_invalid("i");
  }
  const int32_t *i = ffi_indices(context, arguments[1], count, n, "i");
  const int32_t *j = ffi_indices(context, arguments[2], count, n, "j");
  SEXP rows = PROTECT(new_rows(n, 2 * count, "source"));
  ffi_check(dg_build_rows(context, n, (int32_t)count, i, j, INTEGER(VECTOR_ELT(rows, 0)),
                          INTEGER(VECTOR_ELT(rows, 1)), INTEGER(VECTOR_ELT(rows, 2))));
  UNPROTECT(1);
  return rows;
}

SEXP ffi_build_rows(SEXP n, SEXP i, SEXP j, SEXP options) {
  return ffi_run(options, run_build_rows, (SEXP[]){n, i, j});
}

SEXP ffi_compress(SEXP store, SEXP pairs) {
  const dg_graph graph = dense_graph(store);
  const int32_t entries = 2 * ffi_int(pairs, 0, INT32_MAX / 2, "pairs");
  SEXP rows = PROTECT(new_rows(graph.n, entries, "code"));
  ffi_check(dg_compress(&graph, entries, INTEGER(VECTOR_ELT(rows, 0)), INTEGER(VECTOR_ELT(rows, 1)),
                        INTEGER(VECTOR_ELT(rows, 2))));
  UNPROTECT(1);
  return rows;
}
