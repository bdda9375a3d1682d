/* A graphon's nodes lie along a curve in their embedding, and a block model's in clumps. Both are
 * served by k-means, a short path through the centres, and sorting each cluster's nodes along that
 * path. */
#include "spectral.h"

#include <float.h>
#include <string.h>

#include "../support/random.h"
#include "../support/ranking.h"
#include "path.h"

enum { MAX_SAMPLE = 6000, SEEDING_TRIALS = 4, ITERATIONS = 8 };

/* With more points than this, the threads share one start at a time, and poll between batches. */
enum { POINTS_PER_POLL = 1 << 16, POINTS_PER_TASK = 1024 };

typedef struct {
  const dg_points *points;
  const dg_context *team; /* the threads of this start, and the caller to poll */
  int32_t sampled;
  int32_t *sample;    /* [sampled] the points that the centres are fitted to */
  dg_points centres;  /* with room for DG_MAX_CENTRES */
  float *transposed;  /* [width + 1][centres, padded] the centres, then half their squared length */
  int32_t *index;     /* [width] 0, 1, 2, ... */
  float *nearest[3];  /* [sampled] squared distances: so far, with a trial, with the best trial */
  float *distance;    /* [centres][centres] */
  int32_t *cluster;   /* [points] */
  dg_ranked *members; /* [points] */
} clustering;

static bool new_clustering(dg_context *context, const dg_points *points, clustering *self) {
  const int32_t terms = points->width + 1;
  self->points = points;
  self->sampled = DG_MIN(points->size, MAX_SAMPLE);
  self->sample = DG_NEW(context, int32_t, self->sampled);
  self->transposed = DG_NEW(context, float, (int64_t)terms *DG_MAX_CENTRES);
  self->index = DG_NEW(context, int32_t, terms);
  for (int32_t copy = 0; copy < 3; copy++) {
    self->nearest[copy] = DG_NEW(context, float, self->sampled);
  }
  self->distance = DG_NEW(context, float, (int64_t)DG_MAX_CENTRES *DG_MAX_CENTRES);
  self->cluster = DG_NEW(context, int32_t, points->size);
  self->members = DG_NEW(context, dg_ranked, points->size);
  for (int32_t term = 0; self->index != NULL && term < terms; term++) {
    self->index[term] = term;
  }
  return self->sample && self->transposed && self->index && self->nearest[0] && self->nearest[1] &&
         self->nearest[2] && self->distance && self->cluster && self->members &&
         dg_new_points(context, NULL, DG_MAX_CENTRES, points->width, &self->centres);
}

/* A sampled point, with probability in proportion to its squared distance from the centres. */
static const float *draw_point(const clustering *self, double total, uint64_t *state) {
  double left = dg_uniform(state) * total;
  int32_t drawn = 0;
  for (; drawn < self->sampled - 1 && left >= self->nearest[0][drawn]; drawn++) {
    left -= self->nearest[0][drawn];
  }
  return dg_point(self->points, self->sample[drawn]);
}

static void swap_buffers(float **first, float **second) {
  float *kept = *first;
  *first = *second;
  *second = kept;
}

/* Greedy k-means++: of a few points drawn, keep the one that brings the rest closest. */
static void seed_centres(clustering *self, uint64_t *state) {
  const int32_t width = self->points->width;
  for (int32_t s = 0; s < self->sampled; s++) {
    self->sample[s] =
        (int32_t)((s + 0.999 * dg_uniform(state)) * self->points->size / self->sampled);
    self->nearest[0][s] = FLT_MAX;
  }
  double total = (double)FLT_MAX * self->sampled;
  for (int32_t c = 0; c < self->centres.size; c++) {
    double lowest = 0;
    for (int32_t trial = 0; trial < (c == 0 ? 1 : SEEDING_TRIALS); trial++) {
      const float *point = draw_point(self, total, state);
      double sum = 0;
      for (int32_t s = 0; s < self->sampled; s++) {
        const float square =
            dg_squared_distance(point, dg_point(self->points, self->sample[s]), width);
        self->nearest[1][s] = DG_MIN(square, self->nearest[0][s]);
        sum += self->nearest[1][s];
      }
      if (trial == 0 || sum < lowest) {
        lowest = sum;
        memcpy(dg_point(&self->centres, c), point, width * sizeof(float));
        swap_buffers(&self->nearest[1], &self->nearest[2]);
      }
    }
    total = lowest;
    swap_buffers(&self->nearest[0], &self->nearest[2]);
  }
}

/* The nearest centre c maximises x'c - |c|^2 / 2. `subset` may be NULL, for all the points. */
static void assign_points(clustering *self, const int32_t *subset, int32_t size) {
  const int32_t width = self->points->width;
  const int32_t padded = dg_padded(self->centres.size);
  for (int32_t c = 0; c < self->centres.size; c++) {
    const float *centre = dg_point(&self->centres, c);
    float square = 0;
    for (int32_t d = 0; d < width; d++) {
      self->transposed[d * padded + c] = centre[d];
      square += centre[d] * centre[d];
    }
    self->transposed[width * padded + c] = square / 2;
  }
  const float *halves = self->transposed + (int64_t)width * padded;
  for (int32_t first = 0; first < size; first += POINTS_PER_POLL) {
    DG_PARALLEL_FOR_WITH(self->team, schedule(dynamic, POINTS_PER_TASK))
    for (int32_t s = first; s < DG_MIN(first + POINTS_PER_POLL, size); s++) {
      float closeness[DG_MAX_CENTRES];
      dg_combine_rows(self->team->wide, self->transposed, padded, self->index,
                      dg_point(self->points, subset ? subset[s] : s), width, closeness);
      DG_SIMD
      for (int32_t c = 0; c < padded; c++) {
        closeness[c] -= halves[c];
      }
      self->cluster[s] = dg_highest(closeness, self->centres.size);
    }
    dg_poll(self->team, 0);
  }
}

static void move_centres(clustering *self) {
  int32_t sizes[DG_MAX_CENTRES] = {0};
  for (int32_t s = 0; s < self->sampled; s++) {
    const float *point = dg_point(self->points, self->sample[s]);
    float *centre = dg_point(&self->centres, self->cluster[s]);
    const float share = 1 / (float)++sizes[self->cluster[s]];
    DG_SIMD
    for (int32_t d = 0; d < self->points->width; d++) {
      centre[d] += share * (point[d] - centre[d]);
    }
  }
}

/* Sorts the members of the cluster at `place` on the path, from its near end to its far end. */
static void sort_cluster(const clustering *self, const int32_t *path, int32_t place,
                         dg_ranked *members, int32_t size) {
  const int32_t width = self->points->width;
  const float *before = dg_point(&self->centres, path[DG_MAX(place - 1, 0)]);
  const float *after = dg_point(&self->centres, path[DG_MIN(place + 1, self->centres.size - 1)]);
  for (int32_t member = 0; member < size; member++) {
    const float *point = dg_point(self->points, members[member].item);
    members[member].key =
        dg_squared_distance(point, after, width) - dg_squared_distance(point, before, width);
  }
  dg_sort_ranked(members, size);
}

static void order_points(clustering *self, int32_t *order) {
  const int32_t size = self->points->size;
  const int32_t centres = self->centres.size;
  int32_t path[DG_MAX_CENTRES];
  dg_short_path(&self->centres, self->distance, path);
  int32_t next[DG_MAX_CENTRES] = {0};      /* by cluster */
  int32_t begin[DG_MAX_CENTRES + 1] = {0}; /* by place on the path */
  for (int32_t i = 0; i < size; i++) {
    next[self->cluster[i]]++;
  }
  for (int32_t place = 0; place < centres; place++) {
    begin[place + 1] = begin[place] + next[path[place]];
    next[path[place]] = begin[place];
  }
  for (int32_t i = 0; i < size; i++) {
    self->members[next[self->cluster[i]]++].item = i;
  }
  const int32_t batch = 2 * self->team->threads;
  for (int32_t first = 0; first < centres; first += batch) {
    DG_PARALLEL_FOR(self->team)
    for (int32_t place = first; place < DG_MIN(first + batch, centres); place++) {
      sort_cluster(self, path, place, self->members + begin[place],
                   begin[place + 1] - begin[place]);
    }
    dg_poll(self->team, 0);
  }
  for (int32_t i = 0; i < size; i++) {
    order[i] = self->members[i].item;
  }
}

static void find_order(clustering self, const dg_context *team, int32_t centres, uint64_t state,
                       int32_t *order) {
  self.team = team;
  self.centres.size = centres;
  seed_centres(&self, &state);
  for (int32_t iteration = 0; iteration < ITERATIONS; iteration++) {
    assign_points(&self, self.sample, self.sampled);
    move_centres(&self);
  }
  assign_points(&self, NULL, self.points->size);
  order_points(&self, order);
}

dg_status dg_spectral_orders(dg_context *context, const dg_points *points, int32_t starts,
                             const int32_t *centres, const int32_t *seeds, int32_t *orders) {
  const int64_t size = points->size;
  const bool as_team = size > POINTS_PER_POLL;
  clustering *workers = DG_NEW(context, clustering, context->threads);
  for (int32_t thread = 0; thread < (as_team ? 1 : context->threads); thread++) {
    if (workers == NULL || !new_clustering(context, points, &workers[thread])) {
      return DG_NO_MEMORY;
    }
  }
  for (int32_t start = 0; as_team && start < starts; start++) {
    find_order(workers[0], context, centres[start], seeds[start], orders + start * size);
  }
  const dg_context alone = {.threads = 1, .wide = context->wide};
  const int32_t batch = 4 * context->threads;
  for (int32_t first = 0; !as_team && first < starts; first += batch) {
    DG_PARALLEL_FOR(context)
    for (int32_t start = first; start < DG_MIN(first + batch, starts); start++) {
      find_order(workers[dg_thread()], &alone, centres[start], seeds[start], orders + start * size);
    }
    dg_poll(context, 0);
  }
  return DG_OK;
}
