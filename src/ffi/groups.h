#ifndef DG_FFI_GROUPS_H
#define DG_FFI_GROUPS_H

#include "ffi.h"

/* `network` is from groups_network(), and `starts` is list(labels, seeds, capacity), with a column
 * of labels and a seed for each chain. */
SEXP ffi_search_groups(SEXP network, SEXP starts, SEXP settings, SEXP options);
SEXP ffi_group_tree(SEXP network, SEXP starts, SEXP options);
SEXP ffi_sum_partitions(SEXP network, SEXP starts, SEXP sweeps, SEXP options);
SEXP ffi_draw_groups(SEXP network, SEXP starts, SEXP settings, SEXP options);
SEXP ffi_align_draws(SEXP draws, SEXP reference, SEXP k, SEXP options);

#define FFI_GROUPS_ROUTINES(ROUTINE)                                                               \
  ROUTINE(ffi_search_groups, 4)                                                                    \
  ROUTINE(ffi_group_tree, 3)                                                                       \
  ROUTINE(ffi_sum_partitions, 4)                                                                   \
  ROUTINE(ffi_draw_groups, 4)                                                                      \
  ROUTINE(ffi_align_draws, 4)

#endif
