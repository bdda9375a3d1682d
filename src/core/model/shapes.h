/* Clusters block pairs into shapes that share one distribution. */
#ifndef DG_SHAPES_H
#define DG_SHAPES_H

#include "shapes-score.h"

dg_status dg_find_shapes(dg_context *context, dg_shapes *model);

#endif
