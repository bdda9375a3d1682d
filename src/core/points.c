#include "points.h"

#include <math.h>

#include "ranking.h"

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

static void reverse(int32_t *order, int32_t first, int32_t last) {
  for (; first < last; first++, last--) {
    const int32_t point = order[first];
    order[first] = order[last];
    order[last] = point;
  }
}

/* The distance between two places on the path. There is none to a place beyond either end. */
static inline float gap(const float *distance, const int32_t *order, int64_t size, int32_t from,
                        int32_t to) {
  return from < 0 || to >= size ? 0 : distance[order[from] * size + order[to]];
}

/* Reverses every stretch whose reversal shortens the path (2-opt). */
static bool shorten(const float *distance, int32_t size, int32_t *order) {
  bool shortened = false;
  for (int32_t first = 0; first < size; first++) {
    for (int32_t last = first + 1; last < size; last++) {
      const float before =
          gap(distance, order, size, first - 1, first) + gap(distance, order, size, last, last + 1);
      const float after =
          gap(distance, order, size, first - 1, last) + gap(distance, order, size, first, last + 1);
      if (after < 0.99999F * before) {
        reverse(order, first, last);
        shortened = true;
      }
    }
  }
  return shortened;
}

/* Walks from the most remote point to the nearest unvisited one each time, then shortens. */
void dg_short_path(const dg_points *points, float *distance, int32_t *order) {
  enum { MAX_PASSES = 30 };
  const int32_t size = points->size;
  int64_t widest = 0;
  for (int64_t i = 0; i < size; i++) {
    order[i] = (int32_t)i;
    for (int64_t j = 0; j <= i; j++) {
      distance[i * size + j] = distance[j * size + i] =
          sqrtf(dg_squared_distance(dg_point(points, i), dg_point(points, j), points->width));
      widest = distance[i * size + j] > distance[widest] ? i * size + j : widest;
    }
  }
  reverse(order, 0, (int32_t)(widest / size));
  for (int32_t place = 1; place < size; place++) {
    int32_t nearest = place;
    for (int32_t later = place + 1; later < size; later++) {
      if (gap(distance, order, size, place - 1, later) <
          gap(distance, order, size, place - 1, nearest)) {
        nearest = later;
      }
    }
    reverse(order, place, nearest);
  }
  for (int32_t pass = 0; pass < MAX_PASSES && shorten(distance, size, order); pass++) {
  }
}
