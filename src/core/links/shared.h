/* Exact counts of common neighbours. */
#ifndef DG_SHARED_H
#define DG_SHARED_H

#include "rows.h"

/* For each pair, the nodes that are both in row i of `first` and in row j of `second`. Neither i
 * nor j is ever one of them, so the pair's own link plays no part. `result` is [3][pairs]:
 *   0  their number
 *   1  the sum of the reciprocals of their rows' sizes in `second` ("resource allocation")
 *   2  1 if j is in row i of `first`, else 0
 * A pair costs about the size of its shorter row, so a hub is no dearer than its partner. */
enum { DG_SHARED_COLUMNS = 3 };
dg_status dg_count_shared(dg_context *context, const dg_links *first, const dg_links *second,
                          const dg_link_pairs *pairs, double *result);

#endif
