#ifndef DG_FFI_HISTOGRAM_H
#define DG_FFI_HISTOGRAM_H

#include "ffi.h"

#define FFI_HISTOGRAM_ROUTINES(ROUTINE)

#endif
