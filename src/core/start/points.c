#include "points.h"

#include "../support/ranking.h"

bool dg_new_points(dg_context *context, const double *columns, int32_t size, int32_t dimensions,
                   dg_points *points) {
  points->size = size;
  points->width = dg_padded(dimensions);
  points->x = DG_NEW(context, float, (int64_t)size * points->width);
  for (int64_t c = 0; points->x != NULL && columns != NULL && c < dimensions; c++) {
    for (int64_t i = 0; i < size; i++) {
      dg_point(points, i)[c] = (float)columns[c * size + i];
    }
  }
  return points->x != NULL;
}

dg_status dg_nearest_neighbours(dg_context *context, const dg_points *points, int32_t count,
                                int32_t *neighbours) {
  enum { POINTS_PER_POLL = 1024 };
  const int32_t size = points->size;
  dg_ranked *heaps = DG_NEW(context, dg_ranked, (int64_t)POINTS_PER_POLL * count);
  if (heaps == NULL) {
    return DG_NO_MEMORY;
  }
  for (int32_t first = 0; first < size; first += POINTS_PER_POLL) {
    DG_PARALLEL_FOR_WITH(context, schedule(static))
    for (int32_t i = first; i < DG_MIN(first + POINTS_PER_POLL, size); i++) {
      dg_ranked *heap = heaps + (int64_t)(i - first) * count;
      dg_leaders nearest = DG_NO_LEADERS;
      for (int32_t j = 0; j < size; j++) {
        const float square =
            dg_squared_distance(dg_point(points, i), dg_point(points, j), points->width);
        if (j != i) {
          dg_offer(&nearest, heap, count, (dg_ranked){-square, j});
        }
      }
      for (int32_t place = 0; place < count; place++) {
        neighbours[(int64_t)i * count + place] = heap[place].item;
      }
    }
    dg_poll(context, 0);
  }
  return DG_OK;
}
