/* Orders of the nodes in which neighbours are alike. Cutting one into equal runs gives a start. */
#ifndef DG_START_SPECTRAL_H
#define DG_START_SPECTRAL_H

#include "points.h"

enum { DG_MAX_CENTRES = 256 };

/* orders[starts][points], each from `centres[start]` clusters, at most as many as the points. */
dg_status dg_spectral_orders(dg_context *context, const dg_points *points, int32_t starts,
                             const int32_t *centres, const int32_t *seeds, int32_t *orders);

#endif
