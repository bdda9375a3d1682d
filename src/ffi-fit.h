#ifndef DG_FFI_FIT_H
#define DG_FFI_FIT_H

#include "ffi.h"

#define FFI_FIT_ROUTINES(ROUTINE)

#endif
