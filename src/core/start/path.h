/* A short path through points, which puts like points next to each other. */
#ifndef DG_PATH_H
#define DG_PATH_H

#include "points.h"

/* order[size]. `distance` is [size][size] of scratch. */
void dg_short_path(const dg_points *points, float *distance, int32_t *order);

#endif
