/* Points in Euclidean space, such as the nodes' embedding. */
#ifndef DG_POINTS_H
#define DG_POINTS_H

#include "../support/lanes.h"

typedef struct {
  int32_t size;
  int32_t width; /* the dimensions, padded with zeros */
  float *x;      /* [size][width] */
} dg_points;

/* From columns[dimensions][size], or all at the origin when that is NULL. */
bool dg_new_points(dg_context *context, const double *columns, int32_t size, int32_t dimensions,
                   dg_points *points);

static inline float *dg_point(const dg_points *points, int64_t i) {
  return points->x + i * points->width;
}

static inline float dg_squared_distance(const float *first, const float *second, int32_t width) {
  float sum[DG_LANES] = {0};
  for (int32_t done = 0; done < width; done += DG_LANES) {
    DG_UNROLL
    for (int32_t lane = 0; lane < DG_LANES; lane++) {
      const float difference = first[done + lane] - second[done + lane];
      sum[lane] += difference * difference;
    }
  }
  return ((sum[0] + sum[4]) + (sum[1] + sum[5])) + ((sum[2] + sum[6]) + (sum[3] + sum[7]));
}

/* neighbours[size][count]: the `count` < size points nearest to each point, itself aside. */
dg_status dg_nearest_neighbours(dg_context *context, const dg_points *points, int32_t count,
                                int32_t *neighbours);

#endif
