#include "encode.h"

#include <string.h>

dg_table ffi_table(SEXP x, int32_t slice) {
  SEXP dim = Rf_getAttrib(x, R_DimSymbol);
  const int type = TYPEOF(x);
  if ((type != REALSXP && type != INTSXP && type != LGLSXP) || Rf_xlength(dim) < 2) {
    ffi_invalid("weights");
  }
  const int32_t *sides = ffi_ints(dim, FFI_ANY_LENGTH, "weights");
  const R_xlen_t cells = (R_xlen_t)sides[0] * sides[1];
  if (slice < 0 || (cells > 0 && slice >= XLENGTH(x) / cells)) {
    ffi_invalid("weights");
  }
  dg_table table = {.cells = {.n = sides[0]}, .columns = sides[1]};
  if (type == REALSXP) {
    table.cells.reals = REAL_RO(x) + slice * cells;
  } else {
    table.cells.integers = (type == LGLSXP ? LOGICAL_RO(x) : INTEGER_RO(x)) + slice * cells;
  }
  return table;
}

dg_matrix ffi_matrix(SEXP x, int32_t slice) {
  const dg_table table = ffi_table(x, slice);
  if (table.columns < 1 || table.columns != table.cells.n) {
    ffi_invalid("weights");
  }
  return table.cells;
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
    SET_VECTOR_ELT(pairs, field, ffi_new_vector(field < 2 ? INTSXP : value, count));
  }
  UNPROTECT(1);
  return pairs;
}

SEXP ffi_hidden(dg_hidden hidden) {
  const char *names[] = {"halves", "linked", ""};
  SEXP counts = Rf_mkNamed(REALSXP, names);
  REAL(counts)[0] = (double)hidden.halves;
  REAL(counts)[1] = (double)hidden.linked;
  return counts;
}

static dg_graph dense_graph(const dg_context *context, SEXP store) {
  const dg_graph graph = ffi_graph(context, store);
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

/* In the packed codes of a directed graph, the mirror image swaps the low bits with the high. */
static const int32_t *packed_mirror(int32_t layers, int32_t *mirror) {
  const int32_t codes = 1 << 2 * layers;
  for (int32_t code = 0; code < codes; code++) {
    mirror[code] = code >> layers | (code << layers & (codes - 1));
  }
  mirror[codes] = codes;
  return mirror;
}

/* list(codes, counts, flags, hidden), or NULL when the layers need more than packing. `counts` is
 * by combination of layers; `codes` numbers only the combinations that occur. */
static SEXP run_pack_layers(dg_context *context, const SEXP *arguments) {
  SEXP arrays = arguments[0];
  const R_xlen_t count = Rf_xlength(arrays);
  const bool directed = ffi_flag(arguments[3], "directed");
  const R_xlen_t bits = directed ? 2 * count : count;
  if (TYPEOF(arrays) != VECSXP || count < 1 || bits > DG_MAX_PACKED_LAYERS) {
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
  const char *names[] = {"codes", "counts", "flags", "hidden", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  uint8_t *codes = RAW(SET_VECTOR_ELT(result, 0, ffi_new_codes(layers[0].n)));
  int32_t *found = INTEGER(SET_VECTOR_ELT(result, 2, Rf_allocVector(INTSXP, count)));
  int32_t mirror[(1 << DG_MAX_PACKED_LAYERS) + 1];
  const dg_graph graph = {.n = layers[0].n,
                          .decorations = 1 << bits,
                          .mirror = directed ? packed_mirror((int32_t)count, mirror) : NULL,
                          .codes = codes};
  const bool packed = dg_pack_layers(context, layers, (int32_t)count, refused, codes, found) &&
                      (directed || dg_check_symmetry(context, &graph) == DG_OK);
  dg_hidden hidden = {0};
  if (packed && directed) {
    dg_join_directions(context, graph.n, (int32_t)count, codes, &hidden);
  }
  SET_VECTOR_ELT(result, 3, ffi_hidden(hidden));
  if (packed) {
    dg_drop_unused(context, &graph, REAL(SET_VECTOR_ELT(result, 1, tally(context, &graph))), codes);
  }
  UNPROTECT(1);
  return packed ? result : R_NilValue;
}

SEXP ffi_pack_layers(SEXP arrays, SEXP slices, SEXP binarise, SEXP directed, SEXP options) {
  return ffi_run(options, run_pack_layers, (SEXP[]){arrays, slices, binarise, directed});
}

static SEXP run_check_store(dg_context *context, const SEXP *store) {
  const dg_graph graph = ffi_graph(context, *store);
  ffi_check(dg_check_symmetry(context, &graph));
  return R_NilValue;
}

SEXP ffi_check_store(SEXP store, SEXP options) {
  return ffi_run(options, run_check_store, &store);
}

static SEXP run_tally(dg_context *context, const SEXP *store) {
  const dg_graph graph = ffi_graph(context, *store);
  return tally(context, &graph);
}

SEXP ffi_tally(SEXP store, SEXP options) {
  return ffi_run(options, run_tally, &store);
}

static SEXP run_drop_unused(dg_context *context, const SEXP *store) {
  const dg_graph graph = dense_graph(context, *store);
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
  const dg_graph graph = ffi_graph(context, *store);
  const R_xlen_t count = graph.codes == NULL
                             ? graph.start[graph.n] / 2
                             : dg_count_pairs(&graph) - (R_xlen_t)REAL(tally(context, &graph))[0];
  SEXP pairs = ffi_new_pairs(count, INTSXP);
  if (dg_list_codes(&graph, count, INTEGER(VECTOR_ELT(pairs, 0)), INTEGER(VECTOR_ELT(pairs, 1)),
                    INTEGER(VECTOR_ELT(pairs, 2))) != count) {
    ffi_invalid("store");
  }
  return pairs;
}

SEXP ffi_list_codes(SEXP store, SEXP options) {
  return ffi_run(options, run_list_codes, &store);
}

/* The code of each (i, j) or, with `entries`, its place in sparse rows: from 1, and 0 for "none".
 * Only what is read is checked, so that the cost follows the pairs and not the graph. */
static SEXP run_pair_codes(dg_context *context, const SEXP *arguments) {
  int64_t size = 0;
  const dg_graph graph = ffi_unscanned_graph(arguments[0], &size);
  const int32_t *i = ffi_indices(context, arguments[1], FFI_ANY_LENGTH, graph.n, "i");
  const R_xlen_t count = XLENGTH(arguments[1]);
  const int32_t *j = ffi_indices(context, arguments[2], count, graph.n, "j");
  const bool entries = ffi_flag(arguments[3], "entries");
  SEXP result = PROTECT(Rf_allocVector(INTSXP, count));
  int32_t *codes = INTEGER(result);
  for (R_xlen_t pair = 0; pair < count; pair++) {
    if (graph.codes == NULL ? !dg_row_is_in_bounds(&graph, i[pair], size) : entries) {
      ffi_invalid("store");
    }
    if (entries) {
      codes[pair] = dg_find_entry(&graph, i[pair], j[pair]) + 1;
    } else {
      const int32_t code = dg_pair_code(&graph, i[pair], j[pair]);
      if (code > graph.decorations) {
        ffi_invalid("store");
      }
      codes[pair] = code == graph.decorations ? NA_INTEGER : code;
    }
    dg_poll_edges(context, pair, count);
  }
  UNPROTECT(1);
  return result;
}

SEXP ffi_pair_codes(SEXP store, SEXP i, SEXP j, SEXP entries, SEXP options) {
  return ffi_run(options, run_pair_codes, (SEXP[]){store, i, j, entries});
}

/* list(start, node, code), not yet filled, and a view of it. */
static SEXP new_rows(int32_t n, R_xlen_t entries, dg_rows *view) {
  const char *names[] = {"start", "node", "code", ""};
  SEXP rows = PROTECT(Rf_mkNamed(VECSXP, names));
  view->start = INTEGER(SET_VECTOR_ELT(rows, 0, Rf_allocVector(INTSXP, (R_xlen_t)n + 1)));
  view->node = INTEGER(SET_VECTOR_ELT(rows, 1, ffi_new_vector(INTSXP, entries)));
  view->code = INTEGER(SET_VECTOR_ELT(rows, 2, ffi_new_vector(INTSXP, entries)));
  UNPROTECT(1);
  return rows;
}

static dg_edges read_pairs(SEXP i, SEXP j) {
  const R_xlen_t count = Rf_xlength(i);
  if (count > INT32_MAX) {
    ffi_invalid("i");
  }
  return (dg_edges){
      .size = (int32_t)count, .i = ffi_ints(i, count, "i"), .j = ffi_ints(j, count, "j")};
}

/* The codes of a dense store with these pairs set. A store without codes starts empty. */
static SEXP run_write_codes(dg_context *context, const SEXP *arguments) {
  const bool empty = ffi_field(arguments[0], "codes") == R_NilValue;
  const dg_graph graph = empty ? ffi_space(arguments[0]) : dense_graph(context, arguments[0]);
  const dg_edges pairs = read_pairs(arguments[1], arguments[2]);
  const int32_t *code = ffi_ints(arguments[3], pairs.size, "code");
  SEXP codes = PROTECT(ffi_new_codes(graph.n));
  if (empty) {
    memset(RAW(codes), 0, (size_t)XLENGTH(codes));
  } else {
    memcpy(RAW(codes), graph.codes, (size_t)XLENGTH(codes));
  }
  ffi_check(dg_write_codes(context, &graph, &pairs, code, RAW(codes)));
  UNPROTECT(1);
  return codes;
}

SEXP ffi_write_codes(SEXP store, SEXP i, SEXP j, SEXP code, SEXP options) {
  return ffi_run(options, run_write_codes, (SEXP[]){store, i, j, code});
}

static SEXP run_build_rows(dg_context *context, const SEXP *arguments) {
  const dg_graph space = ffi_space(arguments[0]);
  const dg_edges pairs = read_pairs(arguments[1], arguments[2]);
  const R_xlen_t count = pairs.size;
  if (count > INT32_MAX / 2) {
    ffi_invalid("i");
  }
  const int32_t *code = ffi_ints(arguments[3], count, "code");
  ffi_check(4.0 * space.n > context->bytes_left ? DG_NO_MEMORY : DG_OK);
  dg_rows view;
  SEXP rows = PROTECT(new_rows(space.n, 2 * count, &view));
  ffi_check(dg_build_rows(context, &space, &pairs, code, view));
  UNPROTECT(1);
  return rows;
}

SEXP ffi_build_rows(SEXP space, SEXP i, SEXP j, SEXP code, SEXP options) {
  return ffi_run(options, run_build_rows, (SEXP[]){space, i, j, code});
}

static SEXP run_overwrite_rows(dg_context *context, const SEXP *arguments) {
  const dg_graph graph = ffi_graph(context, arguments[0]);
  const dg_graph other = ffi_graph(context, arguments[1]);
  if (graph.codes != NULL || other.codes != NULL || other.n != graph.n) {
    ffi_invalid("store");
  }
  const int64_t entries = dg_overwrite_rows(&graph, &other, NULL);
  ffi_check(entries > INT32_MAX ? DG_NO_MEMORY : DG_OK);
  dg_rows view;
  SEXP rows = new_rows(graph.n, entries, &view);
  dg_overwrite_rows(&graph, &other, &view);
  return rows;
}

SEXP ffi_overwrite_rows(SEXP store, SEXP changes, SEXP options) {
  return ffi_run(options, run_overwrite_rows, (SEXP[]){store, changes});
}

static SEXP run_compress(dg_context *context, const SEXP *arguments) {
  const dg_graph graph = dense_graph(context, arguments[0]);
  const int32_t entries = 2 * ffi_int(arguments[1], 0, INT32_MAX / 2, "pairs");
  dg_rows view;
  SEXP rows = PROTECT(new_rows(graph.n, entries, &view));
  ffi_check(dg_compress(&graph, entries, view.start, view.node, view.code));
  UNPROTECT(1);
  return rows;
}

SEXP ffi_compress(SEXP store, SEXP pairs, SEXP options) {
  return ffi_run(options, run_compress, (SEXP[]){store, pairs});
}
