/* The graph whose nodes are another graph's clusters. */
#ifndef DG_CONTRACT_H
#define DG_CONTRACT_H

#include "edges.h"

/* cluster[n] is in 0..clusters - 1. An edge of `coarse` has the weight of the edges between its two
 * clusters, and those within a cluster are left out. */
dg_status dg_contract(dg_context *context, const dg_edges *edges, const int32_t *cluster,
                      int32_t clusters, dg_edges *coarse);

#endif
