#ifndef DG_FFI_SHAPES_H
#define DG_FFI_SHAPES_H

#include "ffi.h"

SEXP ffi_shapes(SEXP counts, SEXP settings, SEXP options);

#define FFI_SHAPES_ROUTINES(ROUTINE) ROUTINE(ffi_shapes, 3)

#endif
