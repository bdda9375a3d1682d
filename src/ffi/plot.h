#ifndef DG_FFI_PLOT_H
#define DG_FFI_PLOT_H

#include "ffi.h"

SEXP ffi_sum_pixels(SEXP store, SEXP pixel, SEXP size, SEXP values, SEXP options);
SEXP ffi_count_triangles(SEXP store, SEXP options);

#define FFI_PLOT_ROUTINES(ROUTINE) ROUTINE(ffi_sum_pixels, 5) ROUTINE(ffi_count_triangles, 2)

#endif
