#ifndef DG_FFI_MIXTURE_H
#define DG_FFI_MIXTURE_H

#include "ffi.h"

SEXP ffi_mix_members(SEXP members, SEXP weights, SEXP design, SEXP pairs, SEXP options);

#define FFI_MIXTURE_ROUTINES(ROUTINE) ROUTINE(ffi_mix_members, 5)

#endif
