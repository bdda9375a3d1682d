/* What this build and this session offer. */
#ifndef FFI_BUILD_H
#define FFI_BUILD_H

#include "ffi.h"

SEXP ffi_capabilities(void);
/* The major, minor and subminor version; or NULL without METIS. */
SEXP ffi_metis_version(void);
SEXP ffi_allow_interrupt(void);

#define FFI_BUILD_ROUTINES(ROUTINE)                                                                \
  ROUTINE(ffi_capabilities, 0)                                                                     \
  ROUTINE(ffi_metis_version, 0)                                                                    \
  ROUTINE(ffi_allow_interrupt, 0)

#endif
