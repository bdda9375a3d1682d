#ifndef DG_FFI_ENCODE_EDGES_H
#define DG_FFI_ENCODE_EDGES_H

#include "ffi.h"

/* encode-edges.c */
SEXP ffi_list_cells(SEXP x, SEXP slice, SEXP diagonal, SEXP most, SEXP options);
SEXP ffi_merge_edges(SEXP n, SEXP layers, SEXP rules, SEXP options);
SEXP ffi_split_rows(SEXP x, SEXP layer, SEXP count, SEXP options);

/* encode-ids.c */
SEXP ffi_number_ids(SEXP columns, SEXP most, SEXP options);
SEXP ffi_number_sets(SEXP size, SEXP members, SEXP most, SEXP options);
SEXP ffi_find_names(SEXP nodes, SEXP query);
SEXP ffi_read_integer64(SEXP x, SEXP as_text);

#define FFI_ENCODE_EDGES_ROUTINES(ROUTINE)                                                         \
  ROUTINE(ffi_list_cells, 5)                                                                       \
  ROUTINE(ffi_merge_edges, 4)                                                                      \
  ROUTINE(ffi_split_rows, 4)                                                                       \
  ROUTINE(ffi_number_ids, 3)                                                                       \
  ROUTINE(ffi_number_sets, 4)                                                                      \
  ROUTINE(ffi_find_names, 2)                                                                       \
  ROUTINE(ffi_read_integer64, 2)

#endif
