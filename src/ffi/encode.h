#ifndef DG_FFI_ENCODE_H
#define DG_FFI_ENCODE_H

#include "../core/graph/encode-pairs.h"
#include "ffi.h"

/* A view of matrix number `slice`, counted from 0, of a numeric or logical array. For ffi_matrix()
 * it must be square. */
dg_table ffi_table(SEXP x, int32_t slice);
dg_matrix ffi_matrix(SEXP x, int32_t slice);

/* Room for the dense codes of n nodes. */
SEXP ffi_new_codes(int32_t n);

/* list(i, j, value) of `count` pairs, not yet filled. NILSXP gives no values. */
SEXP ffi_new_pairs(R_xlen_t count, SEXPTYPE value);

SEXP ffi_new_doubles(const double *values, int32_t count);

/* c(halves, linked) */
SEXP ffi_hidden(dg_hidden hidden);

/* encode.c */
SEXP ffi_pack_layers(SEXP arrays, SEXP slices, SEXP binarise, SEXP directed, SEXP options);
SEXP ffi_check_store(SEXP store, SEXP options);
SEXP ffi_tally(SEXP store, SEXP options);
SEXP ffi_drop_unused(SEXP store, SEXP options);
SEXP ffi_list_codes(SEXP store, SEXP options);
SEXP ffi_pair_codes(SEXP store, SEXP i, SEXP j, SEXP entries, SEXP options);
SEXP ffi_build_rows(SEXP space, SEXP i, SEXP j, SEXP code, SEXP options);
SEXP ffi_write_codes(SEXP store, SEXP i, SEXP j, SEXP code, SEXP options);
SEXP ffi_overwrite_rows(SEXP store, SEXP changes, SEXP options);
SEXP ffi_compress(SEXP store, SEXP pairs, SEXP options);

/* encode-weights.c */
SEXP ffi_gather_weights(SEXP weights, SEXP pattern, SEXP options);
SEXP ffi_scan_weights(SEXP weights, SEXP tolerance, SEXP options);
SEXP ffi_summarise_weights(SEXP weights, SEXP options);
SEXP ffi_sample_weights(SEXP weights, SEXP most, SEXP options);
SEXP ffi_distinct_weights(SEXP weights, SEXP most);
SEXP ffi_list_weights(SEXP weights, SEXP options);
SEXP ffi_bin_matrix(SEXP weights, SEXP breaks, SEXP options);
SEXP ffi_bin_vector(SEXP weights, SEXP breaks);

#define FFI_ENCODE_ROUTINES(ROUTINE)                                                               \
  ROUTINE(ffi_pack_layers, 5)                                                                      \
  ROUTINE(ffi_check_store, 2)                                                                      \
  ROUTINE(ffi_tally, 2)                                                                            \
  ROUTINE(ffi_drop_unused, 2)                                                                      \
  ROUTINE(ffi_list_codes, 2)                                                                       \
  ROUTINE(ffi_pair_codes, 5)                                                                       \
  ROUTINE(ffi_build_rows, 5)                                                                       \
  ROUTINE(ffi_write_codes, 5)                                                                      \
  ROUTINE(ffi_overwrite_rows, 3)                                                                   \
  ROUTINE(ffi_compress, 3)                                                                         \
  ROUTINE(ffi_gather_weights, 3)                                                                   \
  ROUTINE(ffi_scan_weights, 3)                                                                     \
  ROUTINE(ffi_summarise_weights, 2)                                                                \
  ROUTINE(ffi_sample_weights, 3)                                                                   \
  ROUTINE(ffi_distinct_weights, 2)                                                                 \
  ROUTINE(ffi_list_weights, 2)                                                                     \
  ROUTINE(ffi_bin_matrix, 3)                                                                       \
  ROUTINE(ffi_bin_vector, 2)

#endif
