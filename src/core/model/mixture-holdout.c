#include "mixture-holdout.h"

#include "../support/random.h"

enum { ROWS_BETWEEN_POLLS = 1 << 16 };

/* Each edge is met once, in the row of its lower node. */
static bool is_first_listing(const dg_graph *graph, int32_t i, int32_t entry) {
  return graph->node[entry] > i && graph->code[entry] > 0;
}

/* The entry of node j in row i, or -1. */
static int32_t find_entry(const dg_graph *graph, int32_t i, int32_t j) {
  int32_t low = graph->start[i];
  int32_t high = graph->start[i + 1];
  while (low < high) {
    const int32_t middle = low + (high - low) / 2;
    if (graph->node[middle] < j) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low < graph->start[i + 1] && graph->node[low] == j ? low : -1;
}

/* Selection sampling: an edge is taken with probability (edges wanted) / (edges not yet met). Both
 * of its entries are marked in `gone`, a bit each. */
static dg_status choose_edges(const dg_context *context, const dg_graph *graph, uint64_t seed,
                              dg_taken *taken, uint8_t *gone) {
  int32_t unmet = 0;
  for (int32_t i = 0; i < graph->n; i++) {
    for (int32_t entry = graph->start[i]; entry < graph->start[i + 1]; entry++) {
      unmet += is_first_listing(graph, i, entry);
    }
  }
  int32_t count = 0;
  for (int32_t i = 0; i < graph->n; i++) {
    for (int32_t entry = graph->start[i]; entry < graph->start[i + 1]; entry++) {
      if (!is_first_listing(graph, i, entry) ||
          dg_uniform(&seed) * unmet-- >= taken->size - count) {
        continue;
      }
      const int32_t back = find_entry(graph, graph->node[entry], i);
      if (back < 0) {
        return DG_DAMAGED;
      }
      gone[entry / 8] |= 1U << (entry % 8U);
      gone[back / 8] |= 1U << (back % 8U);
      taken->i[count] = i;
      taken->j[count] = graph->node[entry];
      taken->code[count++] = graph->code[entry];
    }
    if (i % ROWS_BETWEEN_POLLS == 0) {
      dg_poll(context, 0);
    }
  }
  return count == taken->size ? DG_OK : DG_DAMAGED;
}

dg_status dg_take_edges(dg_context *context, const dg_graph *graph, uint64_t seed, dg_taken *taken,
                        dg_rest *rest) {
  uint8_t *gone = DG_NEW(context, uint8_t, graph->start[graph->n] / 8 + 1);
  const dg_status status =
      gone == NULL ? DG_NO_MEMORY : choose_edges(context, graph, seed, taken, gone);
  if (status != DG_OK) {
    return status;
  }
  int32_t kept = 0;
  for (int32_t i = 0; i < graph->n; i++) {
    rest->start[i] = kept;
    for (int32_t entry = graph->start[i]; entry < graph->start[i + 1]; entry++) {
      if ((gone[entry / 8] & 1U << (entry % 8U)) == 0) {
        rest->node[kept] = graph->node[entry];
        rest->code[kept++] = graph->code[entry];
      }
    }
  }
  rest->start[graph->n] = kept;
  return DG_OK;
}
