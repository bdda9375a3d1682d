#ifndef DG_FFI_TILTED_H
#define DG_FFI_TILTED_H

#include "ffi.h"

SEXP ffi_tilted_blocks(SEXP pairs, SEXP labels, SEXP settings, SEXP options);

#define FFI_TILTED_ROUTINES(ROUTINE) ROUTINE(ffi_tilted_blocks, 4)

#endif
