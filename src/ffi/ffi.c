#include "ffi.h"

#include <string.h>

static void __attribute__((noreturn)) fail(const char *fault, const char *name) {
  SEXP package = PROTECT(R_FindNamespace(PROTECT(Rf_mkString("decographon"))));
  SEXP first = PROTECT(Rf_mkString(fault));
  SEXP second = PROTECT(Rf_mkString(name));
  Rf_eval(PROTECT(Rf_lang3(Rf_install("abort_core"), first, second)), package);
  Rf_error("%s: %s", fault, name); /* not reached: abort_core() does not return */
}

void ffi_invalid(const char *name) {
  fail("invalid", name);
}

void ffi_check(dg_status status) {
  if (status == DG_NO_MEMORY) {
    fail("memory", "");
  }
  if (status == DG_METIS_FAILED) {
    fail("metis", "");
  }
  if (status == DG_PROCESS_LOST) {
    fail("process", "");
  }
  if (status == DG_DAMAGED) {
    ffi_invalid("store");
  }
}

double ffi_double(SEXP x, const char *name) {
  if ((TYPEOF(x) != REALSXP && TYPEOF(x) != INTSXP) || XLENGTH(x) != 1 || ISNAN(Rf_asReal(x))) {
    ffi_invalid(name);
  }
  return Rf_asReal(x);
}

int32_t ffi_int(SEXP x, int32_t low, int32_t high, const char *name) {
  const double value = ffi_double(x, name);
  if (value < low || value > high || value != (int32_t)value) {
    ffi_invalid(name);
  }
  return (int32_t)value;
}

bool ffi_flag(SEXP x, const char *name) {
  if (TYPEOF(x) != LGLSXP || XLENGTH(x) != 1 || LOGICAL(x)[0] == NA_LOGICAL) {
    ffi_invalid(name);
  }
  return LOGICAL(x)[0];
}

int32_t ffi_length(SEXP x, int32_t low, int32_t high, const char *name) {
  if (Rf_xlength(x) < low || Rf_xlength(x) > high) {
    ffi_invalid(name);
  }
  return (int32_t)Rf_xlength(x);
}

static void check_vector(SEXP x, int type, R_xlen_t length, const char *name) {
  if (TYPEOF(x) != type || (length != FFI_ANY_LENGTH && XLENGTH(x) != length)) {
    ffi_invalid(name);
  }
}

const double *ffi_doubles(SEXP x, R_xlen_t length, const char *name) {
  check_vector(x, REALSXP, length, name);
  return REAL_RO(x);
}

const int32_t *ffi_ints(SEXP x, R_xlen_t length, const char *name) {
  check_vector(x, INTSXP, length, name);
  return INTEGER_RO(x);
}

int32_t *ffi_indices(dg_context *context, SEXP x, R_xlen_t length, int32_t count,
                     const char *name) {
  const int32_t *given = ffi_ints(x, length, name);
  const R_xlen_t size = XLENGTH(x);
  int32_t *indices = DG_NEW(context, int32_t, size);
  if (indices == NULL) {
    fail("memory", "");
  }
  for (R_xlen_t i = 0; i < size; i++) {
    if (given[i] < 1 || given[i] > count) {
      ffi_invalid(name);
    }
    indices[i] = given[i] - 1;
  }
  return indices;
}

SEXP ffi_new_vector(SEXPTYPE type, R_xlen_t length) {
  SEXP x = Rf_allocVector(type, length);
  if (type == INTSXP) {
    dg_prefer_huge_pages(INTEGER(x), (size_t)length * sizeof(int));
  } else if (type == REALSXP) {
    dg_prefer_huge_pages(REAL(x), (size_t)length * sizeof(double));
  }
  return x;
}

SEXP ffi_one_based(SEXP x) {
  int *indices = INTEGER(x);
  for (R_xlen_t i = 0, size = XLENGTH(x); i < size; i++) {
    indices[i]++;
  }
  return x;
}

int32_t ffi_matrix_rows(SEXP x, int32_t *columns, const char *name) {
  if (!Rf_isMatrix(x) || Rf_nrows(x) < 1 || Rf_ncols(x) < 1) {
    ffi_invalid(name);
  }
  *columns = Rf_ncols(x);
  return Rf_nrows(x);
}

SEXP ffi_field(SEXP list, const char *name) {
  if (TYPEOF(list) != VECSXP) {
    ffi_invalid(name);
  }
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  for (R_xlen_t i = 0; i < Rf_xlength(names); i++) {
    if (strcmp(CHAR(STRING_ELT(names, i)), name) == 0) {
      return VECTOR_ELT(list, i);
    }
  }
  return R_NilValue;
}

/* R frees the copy when the .Call ends. */
static const int32_t *read_mirror(SEXP x, int32_t decorations) {
  const int32_t *given = ffi_ints(x, decorations, "mirror");
  int32_t *mirror = (int32_t *)R_alloc((size_t)decorations + 1, sizeof(int32_t));
  for (int32_t code = 0; code < decorations; code++) {
    if (given[code] < 1 || given[code] > decorations || given[given[code] - 1] != code + 1 ||
        given[0] != 1) {
      ffi_invalid("mirror");
    }
    mirror[code] = given[code] - 1;
  }
  mirror[decorations] = decorations;
  return mirror;
}

dg_graph ffi_space(SEXP store) {
  dg_graph graph = {0};
  graph.n = ffi_int(ffi_field(store, "n"), 1, INT32_MAX - 1, "n");
  graph.decorations = ffi_int(ffi_field(store, "decorations"), 1, INT32_MAX - 1, "decorations");
  SEXP rows = ffi_field(store, "rows");
  SEXP mirror = ffi_field(store, "mirror");
  graph.rows = rows == R_NilValue ? 0 : ffi_int(rows, 0, graph.n - 1, "rows");
  graph.mirror = mirror == R_NilValue ? NULL : read_mirror(mirror, graph.decorations);
  return graph;
}

dg_graph ffi_unscanned_graph(SEXP store, int64_t *entries) {
  dg_graph graph = ffi_space(store);
  SEXP codes = ffi_field(store, "codes");
  *entries = 0;
  if (codes != R_NilValue) {
    if (graph.n > DG_DENSE_MAX_NODES || graph.decorations > DG_DENSE_UNOBSERVED) {
      ffi_invalid("store");
    }
    check_vector(codes, RAWSXP, (R_xlen_t)graph.n * graph.n, "codes");
    graph.codes = RAW_RO(codes);
    return graph;
  }
  SEXP node = ffi_field(store, "node");
  SEXP start = ffi_field(store, "start");
  graph.start = ffi_ints(start, (R_xlen_t)graph.n + 1, "start");
  graph.node = ffi_ints(node, FFI_ANY_LENGTH, "node");
  *entries = XLENGTH(node);
  graph.code = ffi_ints(ffi_field(store, "code"), *entries, "code");
  if (Rf_isArray(start)) {
    ffi_invalid("store");
  }
  return graph;
}

dg_graph ffi_graph(const dg_context *context, SEXP store) {
  int64_t entries = 0;
  const dg_graph graph = ffi_unscanned_graph(store, &entries);
  if (graph.codes == NULL && !dg_rows_are_valid(context, &graph, entries)) {
    ffi_invalid("store");
  }
  return graph;
}

typedef struct {
  dg_context context;
  ffi_body body;
  const SEXP *arguments;
} job;

static void poll_r(void *progress, double done) {
  R_CheckUserInterrupt();
  if (Rf_isFunction((SEXP)progress)) {
    SEXP share = PROTECT(Rf_ScalarReal(done));
    Rf_eval(PROTECT(Rf_lang2((SEXP)progress, share)), R_BaseEnv);
    UNPROTECT(2);
  }
}

static SEXP run_job(void *data) {
  job *work = data;
  return work->body(&work->context, work->arguments);
}

static void end_job(void *data) {
  dg_release(&((job *)data)->context, NULL);
}

SEXP ffi_run(SEXP options, ffi_body body, const SEXP *arguments) {
  job work = {.body = body, .arguments = arguments};
  work.context.threads = ffi_int(ffi_field(options, "threads"), 1, 1024, "threads");
  work.context.wide = ffi_flag(ffi_field(options, "wide"), "wide") && dg_cpu_is_wide();
  work.context.bytes_left = ffi_double(ffi_field(options, "memory"), "memory");
  work.context.poll = poll_r;
  work.context.poll_data = ffi_field(options, "progress");
  return R_ExecWithCleanup(run_job, &work, end_job, &work);
}
