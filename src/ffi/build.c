#include "build.h"

#ifdef DG_HAVE_METIS
#include <metis.h>
#endif

SEXP ffi_capabilities(void) {
  const char *names[] = {"metis", "openmp", "avx2", ""};
  SEXP result = PROTECT(Rf_mkNamed(LGLSXP, names));
  LOGICAL(result)[0] = LOGICAL(result)[1] = false;
#ifdef DG_HAVE_METIS
  LOGICAL(result)[0] = true;
#endif
#ifdef _OPENMP
  LOGICAL(result)[1] = true;
#endif
  LOGICAL(result)[2] = dg_cpu_is_wide();
  UNPROTECT(1);
  return result;
}

SEXP ffi_metis_version(void) {
#ifdef DG_HAVE_METIS
  SEXP version = Rf_allocVector(INTSXP, 3);
  INTEGER(version)[0] = METIS_VER_MAJOR;
  INTEGER(version)[1] = METIS_VER_MINOR;
  INTEGER(version)[2] = METIS_VER_SUBMINOR;
  return version;
#else
  return R_NilValue;
#endif
}

SEXP ffi_allow_interrupt(void) {
  R_CheckUserInterrupt();
  return R_NilValue;
}
