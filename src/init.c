#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

#include "ffi-encode.h"
#include "ffi-fit.h"
#include "ffi-histogram.h"
#include "ffi-plot.h"

/* The cast through void (*)(void) tells the compiler that the change of type is meant. */
#define ROUTINE(name, arguments) {#name, (DL_FUNC)(void (*)(void))(name), arguments},
#define ALL_ROUTINES                                                                               \
  ROUTINE(ffi_capabilities, 0)                                                                     \
  FFI_ENCODE_ROUTINES(ROUTINE)                                                                     \
  FFI_FIT_ROUTINES(ROUTINE) FFI_HISTOGRAM_ROUTINES(ROUTINE) FFI_PLOT_ROUTINES(ROUTINE)

static const R_CallMethodDef routines[] = {ALL_ROUTINES{NULL, NULL, 0}};

attribute_visible void R_init_decographon(DllInfo *library);

void R_init_decographon(DllInfo *library) {
  R_registerRoutines(library, NULL, routines, NULL, NULL);
  R_useDynamicSymbols(library, FALSE);
  R_forceSymbols(library, TRUE);
}
