#ifndef DG_FFI_LINKS_H
#define DG_FFI_LINKS_H

#include "ffi.h"

/* `first` and `second` are list(start, node), and `pairs` is list(i, j). */
SEXP ffi_count_shared(SEXP first, SEXP second, SEXP pairs, SEXP options);
SEXP ffi_meet_walks(SEXP first, SEXP second, SEXP budget, SEXP pairs, SEXP options);
SEXP ffi_nearest_by_walk(SEXP first, SEXP second, SEXP budget, SEXP count, SEXP options);

#define FFI_LINKS_ROUTINES(ROUTINE)                                                                \
  ROUTINE(ffi_count_shared, 4) ROUTINE(ffi_meet_walks, 5) ROUTINE(ffi_nearest_by_walk, 5)

#endif
