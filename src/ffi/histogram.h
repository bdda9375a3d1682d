#ifndef DG_FFI_HISTOGRAM_H
#define DG_FFI_HISTOGRAM_H

#include "ffi.h"

SEXP ffi_histogram(SEXP prob, SEXP pieces, SEXP offsets, SEXP summary, SEXP at, SEXP options);
SEXP ffi_first_invalid_row(SEXP prob);
SEXP ffi_draw_codes(SEXP prob, SEXP uniform);

#define FFI_HISTOGRAM_ROUTINES(ROUTINE)                                                            \
  ROUTINE(ffi_histogram, 6) ROUTINE(ffi_first_invalid_row, 1) ROUTINE(ffi_draw_codes, 2)

#endif
