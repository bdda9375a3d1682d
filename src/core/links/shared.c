#include "shared.h"

enum {
  SKEW = 16, /* a binary search costs about as much as reading this many entries */
  RUN = 64,  /* pairs that a thread takes at a time */
  POLL_RUNS = 128,
  NODES_PER_PAIR = 1024 /* with fewer pairs, clearing the marks would cost more than they save */
};

typedef struct {
  uint8_t *marked; /* [n] all 0 between pairs; NULL where the pairs are few */
  int32_t *found;  /* [n + 1] */
  bool damaged;
} workspace;

static void set_marks(workspace *work, dg_neighbours row, int32_t n, uint8_t mark) {
  for (int32_t at = 0; at < row.size; at++) {
    work->marked[dg_checked_node(row.node[at], n, &work->damaged)] = mark;
  }
}

typedef struct {
  int32_t count;
  double allocation;
} overlap;

static inline void add_shared(workspace *work, const dg_links *second, int32_t node,
                              overlap *shared) {
  const int32_t size = dg_neighbours_of(second, node, &work->damaged).size;
  shared->count++;
  shared->allocation += 1.0 / DG_MAX(size, 1);
}

/* Both ways take the nodes of the two rows in ascending order. */
static overlap intersect(workspace *work, dg_neighbours shorter, dg_neighbours longer,
                         const dg_links *second) {
  const int32_t n = second->n;
  overlap shared = {0, 0};
  if (longer.size > n) {
    work->damaged = true;
  } else if (work->marked == NULL || longer.size / SKEW > shorter.size) {
    for (int32_t at = 0; at < shorter.size; at++) {
      const int32_t node = dg_checked_node(shorter.node[at], n, &work->damaged);
      if (dg_has_node(longer, node)) {
        add_shared(work, second, node, &shared);
      }
    }
  } else {
    int32_t count = 0;
    set_marks(work, shorter, n, 1);
    for (int32_t at = 0; at < longer.size; at++) {
      const int32_t node = dg_checked_node(longer.node[at], n, &work->damaged);
      work->found[count] = node;
      count += work->marked[node];
    }
    set_marks(work, shorter, n, 0);
    for (int32_t at = 0; at < count; at++) {
      add_shared(work, second, work->found[at], &shared);
    }
  }
  return shared;
}

static void count_pair(workspace *work, const dg_links *first, const dg_links *second,
                       const dg_link_pairs *pairs, int64_t pair, double *result) {
  const dg_neighbours of_i = dg_neighbours_of(first, pairs->i[pair], &work->damaged);
  const dg_neighbours of_j = dg_neighbours_of(second, pairs->j[pair], &work->damaged);
  const overlap shared = of_i.size < of_j.size ? intersect(work, of_i, of_j, second)
                                               : intersect(work, of_j, of_i, second);
  result[pair] = shared.count;
  result[pairs->size + pair] = shared.allocation;
  result[2 * pairs->size + pair] = dg_has_node(of_i, pairs->j[pair]);
}

dg_status dg_count_shared(dg_context *context, const dg_links *first, const dg_links *second,
                          const dg_link_pairs *pairs, double *result) {
  workspace *works = DG_NEW(context, workspace, context->threads);
  if (works == NULL) {
    return DG_NO_MEMORY;
  }
  const bool marks = pairs->size >= first->n / NODES_PER_PAIR;
  for (int32_t thread = 0; marks && thread < context->threads; thread++) {
    works[thread].marked = DG_NEW(context, uint8_t, first->n);
    works[thread].found = DG_NEW(context, int32_t, (int64_t)first->n + 1);
    if (works[thread].marked == NULL || works[thread].found == NULL) {
      return DG_NO_MEMORY;
    }
  }
  for (int64_t done = 0; done < pairs->size; done += (int64_t)RUN * POLL_RUNS) {
    const int64_t end = DG_MIN(done + (int64_t)RUN * POLL_RUNS, pairs->size);
    DG_PARALLEL_FOR_WORK(context, 200.0 * (double)(end - done))
    for (int64_t run = done; run < end; run += RUN) {
      workspace work = works[dg_thread()];
      for (int64_t pair = run; pair < DG_MIN(run + RUN, end); pair++) {
        count_pair(&work, first, second, pairs, pair, result);
      }
      works[dg_thread()].damaged = work.damaged;
    }
    dg_poll(context, (double)end / (double)pairs->size);
  }
  for (int32_t thread = 0; thread < context->threads; thread++) {
    if (works[thread].damaged) {
      return DG_DAMAGED;
    }
  }
  return DG_OK;
}
