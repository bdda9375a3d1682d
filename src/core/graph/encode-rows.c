/* The pairs are put in order: i < j, by j and then by i. Row j then begins with a run of that list,
 * and goes on with the pairs whose earlier node it is, which filing by i brings together. Both
 * parts ascend, and each bucket of rows is written by itself. */
#include "encode-rows.h"

#include <string.h>

#include "../support/tasks.h"

/* Nanoseconds a pair. */
enum { CHECKING_WORK = 2, WRITING_WORK = 10 };

enum { DAMAGED = 1, OUT_OF_ORDER = 2 };

static int32_t find_faults(const dg_context *context, const dg_graph *space, const dg_edges *pairs,
                           const int32_t *code) {
  const int32_t *i = pairs->i;
  const int32_t *j = pairs->j;
  int32_t faults = 0;
  DG_PARALLEL_FOR_WITH(context,
                       reduction(|
                                 : faults) DG_IF_WORK(context, CHECKING_WORK * (double)pairs->size))
  for (int32_t pair = 0; pair < pairs->size; pair++) {
    const int32_t low = DG_MIN(i[pair], j[pair]);
    const int32_t high = DG_MAX(i[pair], j[pair]);
    if (low < 1 || high > space->n || !dg_is_pair(space, low - 1, high - 1) || code[pair] == 0 ||
        code[pair] >= space->decorations) {
      faults |= DAMAGED;
    }
    const bool follows = pair == 0 || ((j[pair] > j[pair - 1]) |
                                       ((j[pair] == j[pair - 1]) & (i[pair] > i[pair - 1])));
    faults |= follows && i[pair] < j[pair] ? 0 : OUT_OF_ORDER;
  }
  return faults;
}

/* Points `pairs` and `code` to copies that are in order. */
static dg_status put_in_order(dg_context *context, const dg_graph *space, dg_edges *pairs,
                              const int32_t **code) {
  const int32_t size = pairs->size;
  int32_t *i = DG_NEW(context, int32_t, size);
  int32_t *j = DG_NEW(context, int32_t, size);
  int32_t *ordered = DG_NEW(context, int32_t, size);
  const dg_allocation *mark = context->newest;
  int32_t first_row[] = {0, size};
  dg_filed sorted;
  if (!(i && j && ordered) ||
      dg_sort_edges(context, space->n, &(dg_layers){1, pairs, first_row}, &sorted) != DG_OK) {
    return DG_NO_MEMORY;
  }
  for (int32_t at = 0; at < size; at++) {
    const dg_end *end = sorted.ends + at;
    if (at > 0 && dg_same_pair(end - 1, end)) {
      return DG_DAMAGED;
    }
    const int32_t given = (*code)[dg_end_row(end)];
    i[at] = end->other + 1;
    j[at] = end->node + 1;
    ordered[at] = dg_end_is_reversed(end) ? dg_mirror_code(space, given) : given;
    dg_poll_edges(context, at, size);
  }
  dg_release(context, mark);
  *pairs = (dg_edges){.size = size, .i = i, .j = j};
  *code = ordered;
  return DG_OK;
}

typedef struct {
  const dg_graph *space;
  dg_edges pairs;
  const int32_t *code;
  dg_filed filed;
  dg_rows rows;
} building;

/* The pairs whose later node is among the first `nodes`. */
static int32_t count_within(const dg_edges *pairs, int32_t nodes) {
  int32_t low = 0;
  for (int32_t high = pairs->size; low < high;) {
    const int32_t middle = low + (high - low) / 2;
    if (pairs->j[middle] <= nodes) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/* start[row + 1] is first the row's size, then its next free place, and so at last its end. */
static void write_bucket(void *data, int32_t thread, int32_t bucket) {
  (void)thread;
  const building self = *(const building *)data;
  const dg_span nodes = dg_bucket_nodes(&self.filed, bucket, self.space->n);
  const dg_span run = {count_within(&self.pairs, nodes.first),
                       count_within(&self.pairs, nodes.end)};
  const dg_end *first = self.filed.ends + self.filed.first[bucket];
  const dg_end *last = self.filed.ends + self.filed.first[bucket + 1];
  int32_t *next = self.rows.start + 1;
  memset(next + nodes.first, 0, (nodes.end - nodes.first) * sizeof(int32_t));
  for (int32_t pair = run.first; pair < run.end; pair++) {
    next[self.pairs.j[pair] - 1]++;
  }
  for (const dg_end *end = first; end < last; end++) {
    next[end->node]++;
  }
  for (int32_t row = nodes.first, place = run.first + self.filed.first[bucket]; row < nodes.end;
       row++) {
    const int32_t size = next[row];
    next[row] = place;
    place += size;
  }
  for (int32_t pair = run.first; pair < run.end; pair++) {
    const int32_t place = next[self.pairs.j[pair] - 1]++;
    self.rows.node[place] = self.pairs.i[pair] - 1;
    self.rows.code[place] = dg_mirror_code(self.space, self.code[pair]);
  }
  for (const dg_end *end = first; end < last; end++) {
    const int32_t place = next[end->node]++;
    self.rows.node[place] = end->other;
    self.rows.code[place] = (int32_t)end->tag;
  }
}

dg_status dg_build_rows(dg_context *context, const dg_graph *space, const dg_edges *pairs,
                        const int32_t *code, dg_rows rows) {
  building self = {.space = space, .pairs = *pairs, .code = code, .rows = rows};
  const int32_t faults = find_faults(context, space, pairs, code);
  if (faults & DAMAGED) {
    return DG_DAMAGED;
  }
  dg_status status = faults ? put_in_order(context, space, &self.pairs, &self.code) : DG_OK;
  if (status == DG_OK) {
    status = dg_file_edges(context, space->n, &self.pairs, self.code, &self.filed);
  }
  if (status == DG_OK) {
    rows.start[0] = 0;
    dg_run_tasks(context, self.filed.buckets, WRITING_WORK * (double)pairs->size, write_bucket,
                 &self);
  }
  return status;
}
