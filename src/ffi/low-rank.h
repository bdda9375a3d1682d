#ifndef DG_FFI_LOW_RANK_H
#define DG_FFI_LOW_RANK_H

#include "ffi.h"

SEXP ffi_refine_axis(SEXP arcs, SEXP axis, SEXP noise, SEXP steps, SEXP options);

#define FFI_LOW_RANK_ROUTINES(ROUTINE) ROUTINE(ffi_refine_axis, 5)

#endif
