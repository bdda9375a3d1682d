#ifndef DG_FFI_MIXED_H
#define DG_FFI_MIXED_H

#include "ffi.h"

SEXP ffi_mixed_solve(SEXP model, SEXP target, SEXP start, SEXP options);
SEXP ffi_mixed_spread(SEXP model, SEXP options);

#define FFI_MIXED_ROUTINES(ROUTINE) ROUTINE(ffi_mixed_solve, 4) ROUTINE(ffi_mixed_spread, 2)

#endif
