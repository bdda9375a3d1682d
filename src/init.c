#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

#include "routines.h"

/* The cast through void (*)(void) tells the compiler that the change of type is meant. */
#define ROUTINE(name, arguments) {#name, (DL_FUNC)(void (*)(void))(name), arguments},

static const R_CallMethodDef routines[] = {FFI_ROUTINES(ROUTINE){NULL, NULL, 0}};

attribute_visible void R_init_decographon(DllInfo *library);

void R_init_decographon(DllInfo *library) {
  R_registerRoutines(library, NULL, routines, NULL, NULL);
  R_useDynamicSymbols(library, FALSE);
  R_forceSymbols(library, TRUE);
}
