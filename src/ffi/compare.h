#ifndef DG_FFI_COMPARE_H
#define DG_FFI_COMPARE_H

#include "ffi.h"

/* `signs` is list(units, draws, seed, listed), and `sums` is list(start, unit, value), both of
 * whose indices count from 0 as in a sparse Matrix. */
SEXP ffi_scan_changes(SEXP signs, SEXP sums, SEXP place, SEXP reached, SEXP options);
SEXP ffi_spectral_norms(SEXP signs, SEXP sums, SEXP ends, SEXP steps, SEXP options);

#define FFI_COMPARE_ROUTINES(ROUTINE) ROUTINE(ffi_scan_changes, 5) ROUTINE(ffi_spectral_norms, 5)

#endif
