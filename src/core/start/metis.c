/* METIS divides by zero for one part, reads beyond empty edge arrays, prints or corrupts memory
 * when parts are tiny, and returns unequal and empty parts. So it is asked only for parts of a safe
 * size, on a graph that is symmetric by construction, and the sizes are repaired afterwards. */
#include "metis.h"

#ifdef DG_HAVE_METIS
#include <metis.h>

#include "../support/ranking.h"

enum { SMALLEST_PART = 12, METIS_WORDS_PER_ENTRY = 8 };

typedef struct {
  idx_t n;
  idx_t *start; /* [n + 1] */
  idx_t *node;  /* [start[n] + 1] */
} adjacency;

/* Reads each pair from its lower node's row. Without `node` it counts into start[i + 1]; with it,
 * it fills the rows and moves start[i] to the end of row i. */
static int64_t scan_pairs(const dg_graph *graph, const int32_t *linked, dg_row *row, idx_t *start,
                          idx_t *node) {
  int64_t entries = 0;
  for (int32_t i = 0; i < graph->n; i++) {
    dg_read_row(graph, i, row);
    for (int32_t entry = 0; entry < row->size; entry++) {
      const int32_t j = row->node[entry];
      if (j <= i || row->code[entry] == graph->decorations || !linked[row->code[entry]]) {
        continue;
      }
      entries += 2;
      if (node == NULL) {
        start[i + 1]++;
        start[j + 1]++;
      } else {
        node[start[i]++] = j;
        node[start[j]++] = i;
      }
    }
  }
  return entries;
}

static bool new_adjacency(dg_context *context, const dg_graph *graph, const int32_t *linked,
                          adjacency *edges) {
  dg_row *row = dg_new_rows(context, graph, 1);
  edges->n = graph->n;
  edges->start = DG_NEW(context, idx_t, (int64_t)graph->n + 2);
  if (row == NULL || edges->start == NULL) {
    return false;
  }
  const int64_t entries = scan_pairs(graph, linked, row, edges->start + 1, NULL);
  const double metis_bytes = (double)(entries + graph->n) * METIS_WORDS_PER_ENTRY * sizeof(idx_t);
  if (entries > INT32_MAX / 2 || metis_bytes > context->bytes_left) {
    return false;
  }
  for (int32_t i = 0; i < graph->n; i++) {
    edges->start[i + 2] += edges->start[i + 1];
  }
  edges->node = DG_NEW(context, idx_t, entries + 1);
  if (edges->node != NULL) {
    scan_pairs(graph, linked, row, edges->start + 1, edges->node);
  }
  return edges->node != NULL;
}

/* Recursive bisection keeps its balance on any graph; the k-way method is quicker on large ones. */
static dg_status partition(adjacency *edges, idx_t parts, int32_t seed, idx_t *part) {
  if (parts < 2 || edges->start[edges->n] == 0) {
    return DG_OK;
  }
  idx_t options[METIS_NOPTIONS];
  METIS_SetDefaultOptions(options);
  options[METIS_OPTION_SEED] = seed;
  idx_t constraints = 1;
  idx_t cut = 0;
  const bool large = edges->n > 5000 && edges->n / parts >= 100;
  const int status = (large ? METIS_PartGraphKway : METIS_PartGraphRecursive)(
      &edges->n, &constraints, edges->start, edges->node, NULL, NULL, NULL, &parts, NULL, NULL,
      options, &cut, part);
  return status == METIS_OK ? DG_OK : status == METIS_ERROR_MEMORY ? DG_NO_MEMORY : DG_METIS_FAILED;
}

/* The block with room that node i has most links to, or -1. Leaves `links` at zero. */
static int32_t best_open_block(const adjacency *edges, int32_t i, const int32_t *labels,
                               const int32_t *room, int32_t *links) {
  int32_t best = -1;
  for (idx_t entry = edges->start[i]; entry < edges->start[i + 1]; entry++) {
    const int32_t block = labels[edges->node[entry]];
    if (block >= 0 && room[block] > 0) {
      links[block]++;
      best = best < 0 || links[block] > links[best] ? block : best;
    }
  }
  for (idx_t entry = edges->start[i]; entry < edges->start[i + 1]; entry++) {
    links[DG_MAX(labels[edges->node[entry]], 0)] = 0;
  }
  return best;
}

/* Nodes claim a place in their own part, those with most links inside it first. The rest join the
 * open block that they link to most. */
static dg_status repair_sizes(dg_context *context, const adjacency *edges, const idx_t *part,
                              int32_t k, int32_t *labels) {
  const int32_t n = (int32_t)edges->n;
  dg_ranked *nodes = DG_NEW(context, dg_ranked, n);
  int32_t *room = DG_NEW(context, int32_t, k);
  int32_t *links = DG_NEW(context, int32_t, k);
  if (nodes == NULL || room == NULL || links == NULL) {
    return DG_NO_MEMORY;
  }
  for (int32_t i = 0; i < n; i++) {
    room[i % k]++;
    nodes[i].item = i;
    for (idx_t entry = edges->start[i]; entry < edges->start[i + 1]; entry++) {
      nodes[i].key += (float)(part[edges->node[entry]] == part[i]);
    }
  }
  dg_sort_ranked(nodes, n);
  for (int32_t place = 0; place < n; place++) {
    const int32_t i = nodes[place].item;
    labels[i] = room[part[i]] > 0 ? (int32_t)part[i] : -1;
    room[part[i]] -= labels[i] >= 0;
  }
  int32_t open = 0;
  for (int32_t place = 0; place < n; place++) {
    const int32_t i = nodes[place].item;
    if (labels[i] < 0) {
      while (room[open] == 0) {
        open++;
      }
      const int32_t best = best_open_block(edges, i, labels, room, links);
      labels[i] = best < 0 ? open : best;
      room[labels[i]]--;
    }
  }
  return DG_OK;
}

dg_status dg_metis_start(dg_context *context, const dg_graph *graph, const int32_t *linked,
                         int32_t k, int32_t seed, int32_t *labels) {
  adjacency edges;
  idx_t *part = DG_NEW(context, idx_t, graph->n);
  if (part == NULL || !new_adjacency(context, graph, linked, &edges)) {
    return DG_NO_MEMORY;
  }
  const dg_status status = partition(&edges, DG_MIN(k, graph->n / SMALLEST_PART), seed, part);
  return status == DG_OK ? repair_sizes(context, &edges, part, k, labels) : status;
}

#else

dg_status dg_metis_start(dg_context *context, const dg_graph *graph, const int32_t *linked,
                         int32_t k, int32_t seed, int32_t *labels) {
  (void)context, (void)graph, (void)linked, (void)k, (void)seed, (void)labels;
  return DG_METIS_FAILED;
}

#endif
