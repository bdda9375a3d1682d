#ifndef DG_FFI_MIXTURE_H
#define DG_FFI_MIXTURE_H

#include "ffi.h"

SEXP ffi_mix_members(SEXP members, SEXP weights, SEXP design, SEXP pairs, SEXP options);
SEXP ffi_match_totals(SEXP member, SEXP totals, SEXP options);
SEXP ffi_sum_rows(SEXP store, SEXP nodes, SEXP labels, SEXP terms, SEXP options);

#define FFI_MIXTURE_ROUTINES(ROUTINE)                                                              \
  ROUTINE(ffi_mix_members, 5)                                                                      \
  ROUTINE(ffi_match_totals, 3)                                                                     \
  ROUTINE(ffi_sum_rows, 5)

#endif
