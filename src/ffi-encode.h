#ifndef DG_FFI_ENCODE_H
#define DG_FFI_ENCODE_H

#include "ffi.h"

#define FFI_ENCODE_ROUTINES(ROUTINE)

#endif
