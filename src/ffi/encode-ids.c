#include "../core/graph/encode-ids.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "encode-edges.h"

/* list(number, place), with the places counted from 1; or just the count, if above `most`. */
static SEXP wrap_numbers(SEXP number, dg_distinct distinct, int32_t most) {
  if (distinct.count > most) {
    return Rf_ScalarInteger(distinct.count);
  }
  const char *names[] = {"number", "place", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(result, 0, number);
  double *place = REAL(SET_VECTOR_ELT(result, 1, Rf_allocVector(REALSXP, distinct.count)));
  for (int32_t at = 0; at < distinct.count; at++) {
    place[at] = (double)distinct.place[at] + 1;
  }
  UNPROTECT(1);
  return result;
}

/* R keeps one copy of each string in each encoding, so a string's address identifies it. */
static dg_ids read_ids(SEXP column, int type) {
  if (TYPEOF(column) != type || (type != INTSXP && type != REALSXP && type != STRSXP)) {
    ffi_invalid("ids");
  }
  return (dg_ids){.integers = type == INTSXP ? INTEGER_RO(column) : NULL,
                  .reals = type == REALSXP ? REAL_RO(column) : NULL,
                  .addresses = type == STRSXP ? (const void *const *)STRING_PTR_RO(column) : NULL,
                  .size = XLENGTH(column)};
}

static SEXP run_number_ids(dg_context *context, const SEXP *arguments) {
  enum { MOST_COLUMNS = 2 };
  const R_xlen_t count = Rf_xlength(arguments[0]);
  if (TYPEOF(arguments[0]) != VECSXP || count < 1 || count > MOST_COLUMNS) {
    ffi_invalid("ids");
  }
  const int32_t most = ffi_int(arguments[1], 0, INT32_MAX - 1, "most");
  dg_ids columns[MOST_COLUMNS];
  SEXP number = PROTECT(Rf_allocVector(VECSXP, count));
  for (R_xlen_t c = 0; c < count; c++) {
    columns[c] = read_ids(VECTOR_ELT(arguments[0], c), TYPEOF(VECTOR_ELT(arguments[0], 0)));
    columns[c].number = INTEGER(SET_VECTOR_ELT(number, c, ffi_new_vector(INTSXP, columns[c].size)));
  }
  dg_distinct distinct;
  ffi_check(dg_number_ids(context, columns, (int32_t)count, most, &distinct));
  SEXP result = wrap_numbers(number, distinct, most);
  UNPROTECT(1);
  return result;
}

SEXP ffi_number_ids(SEXP columns, SEXP most, SEXP options) {
  return ffi_run(options, run_number_ids, (SEXP[]){columns, most});
}

static SEXP run_number_sets(dg_context *context, const SEXP *arguments) {
  const int32_t *size = ffi_ints(arguments[0], FFI_ANY_LENGTH, "size");
  const int32_t *members = ffi_ints(arguments[1], FFI_ANY_LENGTH, "members");
  const int32_t most = ffi_int(arguments[2], 0, INT32_MAX - 1, "most");
  const R_xlen_t items = XLENGTH(arguments[0]);
  const R_xlen_t cells = XLENGTH(arguments[1]);
  if (DG_MAX(items, cells) >= INT32_MAX) {
    ffi_invalid("size");
  }
  SEXP number = PROTECT(ffi_new_vector(INTSXP, items));
  dg_distinct distinct;
  ffi_check(dg_number_sets(context, (int32_t)items, size, cells, members, most, INTEGER(number),
                           &distinct));
  SEXP result = wrap_numbers(number, distinct, most);
  UNPROTECT(1);
  return result;
}

SEXP ffi_number_sets(SEXP size, SEXP members, SEXP most, SEXP options) {
  return ffi_run(options, run_number_sets, (SEXP[]){size, members, most});
}

/* What follows works on R's strings, which the core does not know. */

static int compare_as_numbers(const char *a, const char *b) {
  const double difference = R_atof(a) - R_atof(b);
  return (difference > 0) - (difference < 0);
}

/* The place of `wanted` in low..high - 1 if the names ascend by `compare`; else that, or -1. */
static int32_t bisect_names(SEXP names, SEXP wanted, int32_t low, int32_t high,
                            int (*compare)(const char *, const char *)) {
  while (low < high) {
    const int32_t middle = low + (high - low) / 2;
    SEXP name = STRING_ELT(names, middle);
    if (name == wanted) {
      return middle;
    }
    if (compare(CHAR(name), CHAR(wanted)) < 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return -1;
}

static int32_t scan_names(SEXP names, SEXP wanted, int32_t low, int32_t high) {
  const SEXP *all = STRING_PTR_RO(names);
  while (low < high && all[low] != wanted) {
    low++;
  }
  return low < high ? low : -1;
}

/* The places of the few names of list(name, first, last) among nodes$name[first:last], or NA. Nodes
 * are mostly sorted, as numbers or as text, and then no more than a few of them are read. */
SEXP ffi_find_names(SEXP nodes, SEXP query) {
  SEXP names = ffi_field(nodes, "name");
  SEXP wanted = ffi_field(query, "name");
  if (TYPEOF(names) != STRSXP || TYPEOF(wanted) != STRSXP || XLENGTH(names) > INT32_MAX) {
    ffi_invalid("nodes");
  }
  const int32_t high = ffi_int(ffi_field(query, "last"), 1, (int32_t)XLENGTH(names), "last");
  const int32_t low = ffi_int(ffi_field(query, "first"), 1, high, "first") - 1;
  SEXP result = PROTECT(Rf_allocVector(INTSXP, XLENGTH(wanted)));
  for (R_xlen_t at = 0; at < XLENGTH(wanted); at++) {
    SEXP name = STRING_ELT(wanted, at);
    int32_t place = bisect_names(names, name, low, high, compare_as_numbers);
    place = place >= 0 ? place : bisect_names(names, name, low, high, strcmp);
    place = place >= 0 ? place : scan_names(names, name, low, high);
    INTEGER(result)[at] = place >= 0 ? place + 1 : NA_INTEGER;
  }
  UNPROTECT(1);
  return result;
}

/* The bit64 package keeps a 64-bit integer in the bits of a double, and NA as the least of them. */
SEXP ffi_read_integer64(SEXP x, SEXP as_text) {
  const double *bits = ffi_doubles(x, FFI_ANY_LENGTH, "integer64");
  const bool text = ffi_flag(as_text, "as_text");
  SEXP result = PROTECT(Rf_allocVector(text ? STRSXP : REALSXP, XLENGTH(x)));
  for (R_xlen_t at = 0; at < XLENGTH(x); at++) {
    int64_t value = 0;
    memcpy(&value, bits + at, sizeof value);
    if (text) {
      char digits[sizeof "-9223372036854775807"];
      (void)snprintf(digits, sizeof digits, "%" PRId64, value);
      SET_STRING_ELT(result, at, value == INT64_MIN ? NA_STRING : Rf_mkChar(digits));
    } else {
      REAL(result)[at] = value == INT64_MIN ? NA_REAL : (double)value;
    }
  }
  UNPROTECT(1);
  return result;
}
