/* Farthest insertion lays down the outline before the detail, so noise seldom folds the path. Local
 * moves then shorten it. */
#include "path.h"

#include <math.h>

typedef struct {
  int32_t points;
  int32_t size;    /* on the path so far; the rest of `order` waits */
  float *distance; /* [points][points] */
  int32_t *order;  /* [points] */
} path;

static void reverse(int32_t *order, int32_t first, int32_t last) {
  for (; first < last; first++, last--) {
    const int32_t point = order[first];
    order[first] = order[last];
    order[last] = point;
  }
}

/* The distance from a point to a place on the path. There is none to a place beyond either end. */
static inline float reach(const path *self, int64_t point, int32_t place) {
  return place < 0 || place >= self->size
             ? 0
             : self->distance[point * self->points + self->order[place]];
}

static inline float gap(const path *self, int32_t from, int32_t to) {
  return from < 0 ? 0 : reach(self, self->order[from], to);
}

/* Puts the first waiting point where it lengthens the path least. */
static void insert_next(path *self) {
  const int32_t point = self->order[self->size];
  int32_t best = 0;
  float least = INFINITY;
  for (int32_t place = 0; place <= self->size; place++) {
    const float added =
        reach(self, point, place - 1) + reach(self, point, place) - gap(self, place - 1, place);
    if (added < least) {
      least = added;
      best = place;
    }
  }
  reverse(self->order, best, self->size);
  reverse(self->order, best + 1, self->size++);
}

/* The diagonal of `distance` holds each waiting point's distance from the path. */
static void insert_farthest(path *self) {
  const int64_t diagonal = self->points + 1;
  int32_t farthest = self->size;
  for (int32_t place = self->size; place < self->points; place++) {
    if (self->distance[self->order[place] * diagonal] >
        self->distance[self->order[farthest] * diagonal]) {
      farthest = place;
    }
  }
  reverse(self->order, self->size, farthest);
  const float *from_new = self->distance + (int64_t)self->order[self->size] * self->points;
  insert_next(self);
  for (int32_t place = self->size; place < self->points; place++) {
    float *nearest = self->distance + self->order[place] * diagonal;
    *nearest = DG_MIN(*nearest, from_new[self->order[place]]);
  }
}

typedef struct {
  int32_t first, last;
} stretch;

static inline float nearer_end(const path *self, int32_t place, stretch other) {
  return DG_MIN(gap(self, place, other.first), gap(self, place, other.last));
}

/* Rotates the path until `before` comes first and `middle` second, and turns each stretch to face
 * its neighbour. */
static void rejoin(path *self, stretch before, stretch middle, bool turn_middle) {
  const int32_t end = self->size - 1;
  const int32_t left = before.last - before.first;
  const int32_t right = left + 1 + middle.last - middle.first;
  reverse(self->order, 0, before.first - 1);
  reverse(self->order, before.first, end);
  reverse(self->order, 0, end);
  if (turn_middle) {
    reverse(self->order, left + 1, right);
  }
  if (gap(self, 0, left + 1) < gap(self, left, left + 1)) {
    reverse(self->order, 0, left);
  }
  if (gap(self, right, end) < gap(self, right, right + 1)) {
    reverse(self->order, right + 1, end);
  }
}

/* Cuts the path after places p and q, and joins the three stretches in any shorter way. */
static bool try_cuts(path *self, int32_t p, int32_t q) {
  const stretch parts[] = {{0, p}, {p + 1, q}, {q + 1, self->size - 1}};
  const float current = 0.99999F * (gap(self, p, p + 1) + gap(self, q, q + 1));
  for (int32_t m = 0; m < 3; m++) {
    const stretch middle = parts[m];
    const stretch before = parts[(m + 2) % 3];
    const stretch after = parts[(m + 1) % 3];
    const float kept =
        nearer_end(self, middle.first, before) + nearer_end(self, middle.last, after);
    const float turned =
        nearer_end(self, middle.last, before) + nearer_end(self, middle.first, after);
    if (DG_MIN(kept, turned) < current) {
      rejoin(self, before, middle, turned < kept);
      return true;
    }
  }
  return false;
}

static bool shorten(path *self) {
  bool shortened = false;
  for (int32_t p = 0; p < self->size - 2; p++) {
    for (int32_t q = p + 1; q < self->size - 1; q++) {
      shortened |= try_cuts(self, p, q);
    }
  }
  return shortened;
}

/* Takes each point out and inserts it afresh. */
static void reinsert_all(path *self) {
  const int32_t end = self->size - 1;
  for (int32_t place = 0; place <= end; place++) {
    reverse(self->order, place, end);
    reverse(self->order, place, end - 1);
    self->size--;
    insert_next(self);
  }
}

void dg_short_path(const dg_points *points, float *distance, int32_t *order) {
  const int32_t passes = points->size > 300 ? 2 : 8; /* each takes size^2 steps */
  const int32_t size = points->size;
  path self = {size, 0, distance, order};
  for (int64_t i = 0; i < size; i++) {
    order[i] = (int32_t)i;
    distance[i * size + i] = INFINITY;
    for (int64_t j = 0; j < i; j++) {
      distance[i * size + j] = distance[j * size + i] =
          sqrtf(dg_squared_distance(dg_point(points, i), dg_point(points, j), points->width));
    }
  }
  while (self.size < size) {
    insert_farthest(&self);
  }
  bool shortened = true;
  for (int32_t pass = 0; shortened && pass < passes; pass++) {
    reinsert_all(&self);
    shortened = shorten(&self);
  }
}
