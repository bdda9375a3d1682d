/* Included before each source file of the build under torture. gctorture() mostly collects the
 * youngest objects, and so misses an unprotected one that has outlived a few allocations. This adds
 * a full collection before each allocation that the wrappers ask for. */
#define R_NO_REMAP
#include <R.h>
#include <Rinternals.h>
#include <stdlib.h>

#define COLLECTED(call) (getenv("DECOGRAPHON_TORTURE") ? R_gc() : (void)0, call)
#define Rf_alloc3DArray(...) COLLECTED(Rf_alloc3DArray(__VA_ARGS__))
#define Rf_allocMatrix(...) COLLECTED(Rf_allocMatrix(__VA_ARGS__))
#define Rf_allocVector(...) COLLECTED(Rf_allocVector(__VA_ARGS__))
#define Rf_lengthgets(...) COLLECTED(Rf_lengthgets(__VA_ARGS__))
#define Rf_mkNamed(...) COLLECTED(Rf_mkNamed(__VA_ARGS__))
#define Rf_ScalarInteger(...) COLLECTED(Rf_ScalarInteger(__VA_ARGS__))
#define Rf_ScalarReal(...) COLLECTED(Rf_ScalarReal(__VA_ARGS__))
