#ifndef DG_FFI_SMOOTH_H
#define DG_FFI_SMOOTH_H

#include "ffi.h"

SEXP ffi_smooth_chain(SEXP store, SEXP surface, SEXP priors, SEXP settings, SEXP options);
SEXP ffi_smooth_place(SEXP store, SEXP member, SEXP options);
SEXP ffi_smooth_mean(SEXP member, SEXP pairs, SEXP options);
SEXP ffi_smooth_draw(SEXP member, SEXP pairs, SEXP draw, SEXP options);
SEXP ffi_central_intervals(SEXP values, SEXP level, SEXP options);

#define FFI_SMOOTH_ROUTINES(ROUTINE) FFI_SMOOTH_FITS(ROUTINE) FFI_SMOOTH_LOOKUPS(ROUTINE)
#define FFI_SMOOTH_FITS(ROUTINE) ROUTINE(ffi_smooth_chain, 5) ROUTINE(ffi_smooth_place, 3)
#define FFI_SMOOTH_LOOKUPS(ROUTINE)                                                                \
  ROUTINE(ffi_smooth_mean, 3) ROUTINE(ffi_smooth_draw, 4) ROUTINE(ffi_central_intervals, 3)

#endif
