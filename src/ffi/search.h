#ifndef DG_FFI_SEARCH_H
#define DG_FFI_SEARCH_H

#include "../core/graph/sides.h"
#include "ffi.h"

/* From a number of blocks for each side of the graph, at most its nodes and at most `most`. */
dg_sides ffi_blocks(SEXP k, const dg_graph *graph, int32_t most);

/* start.c */
SEXP ffi_total_degrees(SEXP store, SEXP options);
SEXP ffi_degrees(SEXP store, SEXP codes, SEXP options);
SEXP ffi_degree_products(SEXP store, SEXP codes, SEXP degrees, SEXP options);
SEXP ffi_embed(SEXP store, SEXP embedding, SEXP options);
SEXP ffi_spectral_orders(SEXP points, SEXP centres, SEXP seeds, SEXP options);
SEXP ffi_nearest_neighbours(SEXP points, SEXP count, SEXP options);
SEXP ffi_short_path(SEXP points, SEXP options);
SEXP ffi_metis_start(SEXP store, SEXP linked, SEXP k, SEXP seed, SEXP options);
SEXP ffi_multilevel_start(SEXP store, SEXP linked, SEXP k, SEXP seed, SEXP options);

/* search.c */
SEXP ffi_search(SEXP store, SEXP labels, SEXP settings, SEXP options);

#define FFI_SEARCH_ROUTINES(ROUTINE)                                                               \
  ROUTINE(ffi_total_degrees, 2)                                                                    \
  ROUTINE(ffi_degrees, 3)                                                                          \
  ROUTINE(ffi_degree_products, 4)                                                                  \
  ROUTINE(ffi_embed, 3)                                                                            \
  ROUTINE(ffi_spectral_orders, 4)                                                                  \
  ROUTINE(ffi_nearest_neighbours, 3)                                                               \
  ROUTINE(ffi_short_path, 2)                                                                       \
  ROUTINE(ffi_metis_start, 5)                                                                      \
  ROUTINE(ffi_multilevel_start, 5)                                                                 \
  ROUTINE(ffi_search, 4)

#endif
