/* The first phase of finding shapes. */
#ifndef DG_SHAPES_SPLIT_H
#define DG_SHAPES_SPLIT_H

#include "shapes-score.h"

/* Sets `shape` and `shapes` by splitting: into `least` shapes, and on up to `most` for as long as a
 * split earns a good part of its penalty. */
dg_status dg_split_shapes(dg_context *context, dg_shapes *model, int32_t least, int32_t most);

#endif
