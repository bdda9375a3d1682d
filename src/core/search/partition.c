#include "partition.h"

#include <string.h>

/* Up to this many channels, one vectorised pass over a dense row for each beats one scalar pass. */
enum { FEW_CHANNELS = 16, CACHE_LINE = 32 };

bool dg_new_partition(dg_context *context, const dg_objective *objective, dg_partition *partition) {
  const int64_t k = objective->k;
  const int64_t n = objective->graph->n;
  partition->objective = *objective;
  /* An odd number of cache lines, so that one node's links spread over all the cache's sets. */
  partition->stride =
      objective->tabulated ? (((n + CACHE_LINE - 1) / CACHE_LINE) | 1) * CACHE_LINE : 0;
  partition->label = DG_NEW(context, int32_t, n);
  partition->size = DG_NEW(context, int32_t, k);
  partition->count = DG_NEW(context, int32_t, k * k * objective->channels);
  partition->totals = DG_NEW(context, dg_totals, k * k);
  partition->score = DG_NEW(context, double, (k * k));
  partition->links = DG_NEW(context, uint16_t, k * objective->channels * partition->stride);
  partition->sums = DG_NEW(context, int64_t, k);
  partition->row = dg_new_rows(context, objective->graph, 1);
  return partition->label && partition->size && partition->count && partition->totals &&
         partition->score && partition->links && partition->sums && partition->row;
}

DG_INLINE void add_dense_row(const dg_partition *partition, int32_t node, uint16_t *links,
                             uint16_t amount) {
  const dg_graph *graph = partition->objective.graph;
  const int32_t n = graph->n;
  const uint8_t *restrict codes = graph->codes + (int64_t)node * n;
  for (int32_t channel = 0; channel < partition->objective.channels; channel++) {
    const uint8_t code = channel + 1 == graph->decorations ? DG_DENSE_UNOBSERVED : channel + 1;
    uint16_t *restrict column = links + channel * partition->stride;
    DG_SIMD
    for (int32_t j = 0; j < n; j++) {
      column[j] += codes[j] == code ? amount : 0;
    }
  }
}

DG_WIDE static void add_dense_row_wide(const dg_partition *partition, int32_t node, uint16_t *links,
                                       uint16_t amount) {
  add_dense_row(partition, node, links, amount);
}

/* Adds `sign` to the links of the node's neighbours to `block`. */
static void tabulate_row(dg_partition *partition, int32_t node, int32_t block, int32_t sign) {
  const dg_objective *objective = &partition->objective;
  uint16_t *links = partition->links + (int64_t)block * objective->channels * partition->stride;
  if (objective->graph->codes == NULL || objective->channels > FEW_CHANNELS) {
    dg_row *row = partition->row;
    dg_read_row(objective->graph, node, row);
    for (int32_t entry = 0; entry < row->size; entry++) {
      links[(row->code[entry] - 1) * partition->stride + row->node[entry]] += sign;
    }
  } else if (objective->wide) {
    add_dense_row_wide(partition, node, links, sign);
  } else {
    add_dense_row(partition, node, links, sign);
  }
}

static void count_from_table(dg_partition *partition) {
  const int64_t k = partition->objective.k;
  const int64_t channels = partition->objective.channels;
  const int32_t n = partition->objective.graph->n;
  memset(partition->links, 0, k * channels * partition->stride * sizeof(uint16_t));
  for (int32_t i = 0; i < n; i++) {
    tabulate_row(partition, i, partition->label[i], 1);
  }
  for (int64_t cell = 0; cell < k * channels; cell++) {
    const uint16_t *links = partition->links + cell * partition->stride;
    memset(partition->sums, 0, k * sizeof(int64_t));
    for (int32_t i = 0; i < n; i++) {
      partition->sums[partition->label[i]] += links[i];
    }
    partition->sums[cell / channels] /= 2;
    for (int64_t a = 0; a < k; a++) {
      partition->count[a * k * channels + cell] = (int32_t)partition->sums[a];
    }
  }
}

static void count_from_rows(dg_partition *partition) {
  const int64_t k = partition->objective.k;
  const int64_t channels = partition->objective.channels;
  dg_row *row = partition->row;
  memset(partition->count, 0, k * k * channels * sizeof(int32_t));
  for (int32_t i = 0; i < partition->objective.graph->n; i++) {
    const int32_t a = partition->label[i];
    dg_read_row(partition->objective.graph, i, row);
    for (int32_t entry = 0; entry < row->size; entry++) {
      const int32_t b = partition->label[row->node[entry]];
      partition->count[(a * k + b) * channels + row->code[entry] - 1] +=
          a != b || i < row->node[entry];
    }
  }
}

void dg_assign(dg_partition *partition, const int32_t *labels) {
  const dg_objective *objective = &partition->objective;
  const int32_t k = objective->k;
  memset(partition->size, 0, k * sizeof(int32_t));
  for (int32_t i = 0; i < objective->graph->n; i++) {
    partition->label[i] = labels[i];
    partition->size[labels[i]]++;
  }
  if (objective->tabulated) {
    count_from_table(partition);
  } else {
    count_from_rows(partition);
  }
  const int32_t edge_channels = objective->graph->decorations - 1;
  for (int32_t pair = 0; pair < k * k; pair++) {
    const int32_t *count = partition->count + (int64_t)pair * objective->channels;
    dg_totals totals = {0, 0, objective->channels > edge_channels ? count[edge_channels] : 0};
    for (int32_t channel = 0; channel < edge_channels; channel++) {
      totals.terms += dg_term(objective, objective->likelihood, count[channel]);
      totals.edges += count[channel];
    }
    partition->totals[pair] = totals;
    partition->score[pair] = dg_score(objective, objective->likelihood, totals,
                                      dg_block_pairs(partition, pair / k, pair % k));
  }
}

void dg_relabel(dg_partition *partition, int32_t node, int32_t block) {
  if (partition->objective.tabulated) {
    tabulate_row(partition, node, partition->label[node], -1);
    tabulate_row(partition, node, block, 1);
  }
  partition->size[partition->label[node]]--;
  partition->size[block]++;
  partition->label[node] = block;
}

double dg_loss(const dg_partition *partition) {
  const int32_t k = partition->objective.k;
  const double n = partition->objective.graph->n;
  double loss = 0;
  for (int32_t a = 0; a < k; a++) {
    for (int32_t b = a; b < k; b++) {
      const double observed =
          dg_block_pairs(partition, a, b) - partition->totals[a * k + b].unobserved;
      loss += (partition->objective.likelihood ? 0 : observed) - partition->score[a * k + b];
    }
  }
  return 2 * loss / (n * n);
}

void dg_export_counts(const dg_partition *partition, double *counts) {
  const dg_objective *objective = &partition->objective;
  const int32_t k = objective->k;
  for (int32_t pair = 0; pair < k * k; pair++) {
    const dg_totals totals = partition->totals[pair];
    counts[pair] = dg_block_pairs(partition, pair / k, pair % k) - totals.unobserved - totals.edges;
    for (int64_t code = 1; code < objective->graph->decorations; code++) {
      counts[code * k * k + pair] =
          partition->count[(int64_t)pair * objective->channels + code - 1];
    }
  }
}
