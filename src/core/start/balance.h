/* From a cut into parts of any sizes to blocks of equal size. */
#ifndef DG_BALANCE_H
#define DG_BALANCE_H

#include "edges.h"

/* part[n] is in 0..parts - 1, and there are no more parts than any side has blocks. labels[n] gets
 * blocks of the node's side, whose sizes differ by at most one within a side. */
dg_status dg_balance(dg_context *context, const dg_edges *edges, const int32_t *part, int32_t parts,
                     dg_sides blocks, int32_t *labels);

#endif
