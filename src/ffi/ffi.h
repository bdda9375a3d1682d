/* Unpacking of .Call arguments. Each function here checks its argument, and raises a
 * decographon_error that names it when it is not what the core expects. */
#ifndef DG_FFI_H
#define DG_FFI_H

#define R_NO_REMAP
#include <R.h>
#include <Rinternals.h>

#include "../core/graph/graph.h"

enum { FFI_ANY_LENGTH = -1 };

void ffi_invalid(const char *name) __attribute__((noreturn));
void ffi_check(dg_status status);

int32_t ffi_int(SEXP x, int32_t low, int32_t high, const char *name);
double ffi_double(SEXP x, const char *name); /* not NA */
bool ffi_flag(SEXP x, const char *name);
int32_t ffi_length(SEXP x, int32_t low, int32_t high, const char *name);
const double *ffi_doubles(SEXP x, R_xlen_t length, const char *name);
const int32_t *ffi_ints(SEXP x, R_xlen_t length, const char *name);

/* Integers in 1..count, copied into the context as 0..count - 1. */
int32_t *ffi_indices(dg_context *context, SEXP x, R_xlen_t length, int32_t count, const char *name);

/* An integer or double vector that may be large, and may be written or read in no order. */
SEXP ffi_new_vector(SEXPTYPE type, R_xlen_t length);

/* Turns the core's 0-based indices in an integer vector into R's. Returns `x`. */
SEXP ffi_one_based(SEXP x);

/* The rows of a matrix, at least one; its columns go to `columns`. */
int32_t ffi_matrix_rows(SEXP x, int32_t *columns, const char *name);

/* The element of a list, or R_NilValue. */
SEXP ffi_field(SEXP list, const char *name);

/* The fields n, decorations, rows and mirror of a store, as a graph without storage. */
dg_graph ffi_space(SEXP store);

/* A view of a store of codes, which adds `codes`, or `start`, `node` and `code`, to those. */
dg_graph ffi_graph(const dg_context *context, SEXP store);

/* The same without a pass over sparse rows, for a look-up that checks each entry that it reads.
 * Their number of entries goes to `entries`. */
dg_graph ffi_unscanned_graph(SEXP store, int64_t *entries);

/* Runs `body` with a context made from core_options(), and frees the context's memory however
 * `body` ends: by returning, by an R error or by an interrupt. */
typedef SEXP (*ffi_body)(dg_context *context, const SEXP *arguments);
SEXP ffi_run(SEXP options, ffi_body body, const SEXP *arguments);

#endif
