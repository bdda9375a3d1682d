/* One pass through memory deals the edges into buckets, and a radix sort then orders each bucket.
 * Both keep the order of equal edges. No two edges are compared, so a hub costs only its edges. */
#include "encode-sort.h"

#include <string.h>

#include "../support/tasks.h"

enum {
  ROWS_PER_TASK = 1 << 16,
  EDGES_PER_BUCKET = 1 << 14, /* 200 kB */
  MOST_BUCKETS = 1 << 10,     /* the places that are written at once must stay in the cache */
  DIGIT_BITS = 11
};

/* Nanoseconds an edge. */
static const double DEALING_WORK = 5;
static const double SORTING_WORK = 15;

dg_status dg_number_rows(dg_context *context, const dg_edges *edges, int32_t count,
                         dg_layers *layers) {
  *layers = (dg_layers){count, edges, DG_NEW(context, int32_t, (int64_t)count + 1)};
  if (layers->first_row == NULL) {
    return DG_NO_MEMORY;
  }
  for (int32_t t = 0; t < count; t++) {
    if (edges[t].size > INT32_MAX - layers->first_row[t]) {
      return DG_DAMAGED;
    }
    layers->first_row[t + 1] = layers->first_row[t] + edges[t].size;
  }
  return DG_OK;
}

typedef struct {
  int32_t n;
  const dg_layers *layers;
  const int32_t *tags; /* NULL to file by the later node, with the row as the tag */
  dg_filed *filed;
  int32_t *next; /* [tasks][buckets + DG_APART] counts, and then the next free places */
  bool *damaged; /* [tasks] */
} dealing;

static int32_t *places_of(const dealing *self, int64_t task) {
  return self->next + task * (self->filed->buckets + DG_APART);
}

/* Counts a task's edges by bucket or, if `writes`, puts them there. */
DG_INLINE void deal(const dealing *self, int32_t task, bool writes) {
  const dg_layers *layers = self->layers;
  const int32_t *tags = self->tags;
  const int32_t shift = self->filed->shift;
  const int32_t n = self->n;
  dg_end *restrict ends = self->filed->ends;
  int32_t *restrict next = places_of(self, task);
  int32_t row = task * ROWS_PER_TASK;
  const int32_t last = row + DG_MIN(ROWS_PER_TASK, layers->first_row[layers->count] - row);
  for (int32_t t = dg_layer_of_row(layers, row); row < last; t++) {
    const dg_edges edges = layers->edges[t];
    const int32_t first = layers->first_row[t];
    for (const int32_t end = DG_MIN(last, first + edges.size); row < end; row++) {
      const int32_t i = edges.i[row - first];
      const int32_t j = edges.j[row - first];
      if (!writes && (i < 1 || j < 1 || i > n || j > n)) {
        self->damaged[task] = true;
      } else if (i != j) {
        const int32_t node = (tags != NULL ? i : DG_MAX(i, j)) - 1;
        const int32_t place = next[node >> shift]++;
        if (writes) {
          const uint32_t tag = tags != NULL ? (uint32_t)tags[row] : (uint32_t)row << 1U | (i > j);
          ends[place] = (dg_end){node, (i - 1) ^ (j - 1) ^ node, tag};
        }
      }
    }
  }
}

static void count_task(void *data, int32_t thread, int32_t task) {
  (void)thread;
  deal(data, task, false);
}

static void write_task(void *data, int32_t thread, int32_t task) {
  (void)thread;
  deal(data, task, true);
}

static dg_status file_layers(dg_context *context, int32_t n, const dg_layers *layers,
                             const int32_t *tags, dg_filed *filed) {
  const int32_t rows = layers->first_row[layers->count];
  const int32_t tasks = (int32_t)(((int64_t)rows + ROWS_PER_TASK - 1) / ROWS_PER_TASK);
  const int32_t most = DG_MIN(rows / EDGES_PER_BUCKET + 2, MOST_BUCKETS);
  *filed = (dg_filed){0};
  while ((n - 1) >> filed->shift >= most) {
    filed->shift++;
  }
  filed->buckets = ((n - 1) >> filed->shift) + 1;
  filed->first = DG_NEW(context, int32_t, filed->buckets + 1);
  filed->ends = DG_NEW(context, dg_end, rows);
  dealing self = {n, layers, tags, filed, NULL, DG_NEW(context, bool, tasks)};
  self.next = DG_NEW(context, int32_t, (int64_t)tasks * (filed->buckets + DG_APART));
  if (!(filed->first && filed->ends && self.next && self.damaged)) {
    return DG_NO_MEMORY;
  }
  dg_run_tasks(context, tasks, DEALING_WORK * rows, count_task, &self);
  int32_t place = 0;
  for (int32_t bucket = 0; bucket < filed->buckets; bucket++) {
    for (int32_t task = 0; task < tasks; task++) {
      if (self.damaged[task]) {
        return DG_DAMAGED;
      }
      int32_t *next = places_of(&self, task) + bucket;
      const int32_t count = *next;
      *next = place;
      place += count;
    }
    filed->first[bucket + 1] = place;
  }
  dg_run_tasks(context, tasks, DEALING_WORK * rows, write_task, &self);
  return DG_OK;
}

dg_status dg_file_edges(dg_context *context, int32_t n, const dg_edges *edges, const int32_t *tags,
                        dg_filed *filed) {
  int32_t first_row[] = {0, edges->size};
  return file_layers(context, n, &(dg_layers){1, edges, first_row}, tags, filed);
}

typedef struct {
  const dg_filed *filed;
  int32_t node_bits;
  int64_t room; /* of each thread in `spare`; 0 if each bucket has its own stretch of it */
  dg_end *spare;
} sorting;

static inline uint64_t key_of(const dg_end *end, int32_t node_bits) {
  return (uint64_t)end->node << node_bits | (uint64_t)end->other;
}

static void sort_bucket(void *data, int32_t thread, int32_t bucket) {
  const sorting *self = data;
  const int32_t first = self->filed->first[bucket];
  const int32_t size = self->filed->first[bucket + 1] - first;
  const int32_t node_bits = self->node_bits;
  const int32_t bits = node_bits + self->filed->shift;
  const int32_t passes = (bits + DIGIT_BITS - 1) / DIGIT_BITS;
  dg_end *from = self->filed->ends + first;
  dg_end *to = self->spare + (self->room > 0 ? thread * self->room : first);
  for (int32_t pass = 0; pass < passes; pass++) {
    const int32_t low = bits * pass / passes;
    const uint32_t mask = (1U << (bits * (pass + 1) / passes - low)) - 1;
    int32_t next[(1 << DIGIT_BITS) + 1];
    memset(next, 0, (mask + 2) * sizeof(int32_t));
    for (int32_t at = 0; at < size; at++) {
      next[(key_of(from + at, node_bits) >> low & mask) + 1]++;
    }
    for (uint32_t digit = 0; digit < mask; digit++) {
      next[digit + 1] += next[digit];
    }
    for (int32_t at = 0; at < size; at++) {
      to[next[key_of(from + at, node_bits) >> low & mask]++] = from[at];
    }
    dg_end *sorted = to;
    to = from;
    from = sorted;
  }
  if (passes % 2 == 1) {
    memcpy(to, from, size * sizeof(dg_end));
  }
}

dg_status dg_sort_edges(dg_context *context, int32_t n, const dg_layers *layers, dg_filed *sorted) {
  const dg_status status = file_layers(context, n, layers, NULL, sorted);
  if (status != DG_OK) {
    return status;
  }
  const int32_t total = sorted->first[sorted->buckets];
  sorting self = {.filed = sorted};
  while ((n - 1) >> self.node_bits > 0) {
    self.node_bits++;
  }
  for (int32_t bucket = 0; bucket < sorted->buckets; bucket++) {
    self.room = DG_MAX(self.room, sorted->first[bucket + 1] - sorted->first[bucket]);
  }
  const dg_allocation *mark = context->newest;
  self.spare = DG_NEW(context, dg_end, DG_MIN(self.room * context->threads, total));
  if (self.spare == NULL) {
    return DG_NO_MEMORY;
  }
  self.room = self.room * context->threads <= total ? self.room : 0;
  dg_run_tasks(context, sorted->buckets, SORTING_WORK * total, sort_bucket, &self);
  dg_release(context, mark);
  return DG_OK;
}
