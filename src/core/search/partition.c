#include "partition.h"

#include <string.h>

/* Up to this many channels, one vectorised pass over a dense row for each beats one scalar pass. */
enum { FEW_CHANNELS = 16, CACHE_LINE = 32 };

/* A team takes a share of every block at a time, whose rows lie in about one stretch of the graph.
 * A stretch of this many nodes stays in the cache while its rows are read out of order. */
enum { NODES_PER_STRETCH = 1 << 13 };

/* Nanoseconds of work between polls. */
static const double WORK_PER_POLL = 1e8;

bool dg_new_partition(dg_context *context, const dg_objective *objective, const dg_context *team,
                      dg_partition *partition) {
  const int64_t k = objective->k;
  const int64_t n = objective->graph->n;
  partition->objective = *objective;
  partition->team = team;
  /* An odd number of cache lines, so that one node's links spread over all the cache's sets. */
  partition->stride =
      objective->tabulated ? (((n + CACHE_LINE - 1) / CACHE_LINE) | 1) * CACHE_LINE : 0;
  partition->label = DG_NEW(context, int32_t, n);
  partition->size = DG_NEW(context, int32_t, k);
  partition->count = DG_NEW(context, uint32_t, k * k * objective->channels);
  partition->totals = DG_NEW(context, dg_totals, k * k);
  partition->score = DG_NEW(context, double, (k * k));
  partition->links = DG_NEW(context, uint16_t, k * objective->channels * partition->stride);
  partition->members = DG_NEW(context, int32_t, team != NULL ? n : 0);
  partition->first = DG_NEW(context, int32_t, k + 1);
  partition->sums = DG_NEW(context, int64_t, k);
  partition->rows = dg_new_rows(context, objective->graph, dg_team_size(partition));
  return partition->label && partition->size && partition->count && partition->totals &&
         partition->score && partition->links && partition->members && partition->first &&
         partition->sums && partition->rows;
}

static void list_members(dg_partition *partition) {
  int32_t *next = partition->first + 1;
  next[0] = 0;
  for (int32_t block = 1; block < partition->objective.k; block++) {
    next[block] = next[block - 1] + partition->size[block - 1];
  }
  for (int32_t i = 0; i < partition->objective.graph->n; i++) {
    partition->members[next[partition->label[i]]++] = i;
  }
}

/* A block's rows lie far apart, so each is fetched while the few before it are worked on, and then
 * the labels of its neighbours. */
static void visit_run(const dg_partition *partition, int64_t place, int64_t end,
                      void (*visit)(void *, int32_t, int32_t), void *data) {
  enum { LINE = 16 };
  const dg_graph *graph = partition->objective.graph;
  const int32_t *members = partition->members;
  const int32_t thread = dg_thread();
  for (; place < end; place++) {
    if (graph->codes == NULL && place + DG_AHEAD + DG_AHEAD < end) {
      __builtin_prefetch(graph->start + members[place + DG_AHEAD + DG_AHEAD]);
      const int32_t *start = graph->start + members[place + DG_AHEAD];
      for (int64_t entry = start[0]; entry < start[1]; entry += LINE) {
        __builtin_prefetch(graph->node + entry);
        __builtin_prefetch(graph->code + entry);
      }
      __builtin_prefetch(graph->node + start[1]);
      __builtin_prefetch(graph->code + start[1]);
      const int32_t *next = graph->start + members[place + 1];
      for (int32_t entry = next[0]; entry < next[1]; entry++) {
        __builtin_prefetch(partition->label + graph->node[entry]);
      }
    }
    visit(data, thread, members[place]);
  }
}

void dg_visit_nodes(dg_partition *partition, double work, void (*visit)(void *, int32_t, int32_t),
                    void *data) {
  const int32_t n = partition->objective.graph->n;
  if (partition->team == NULL) {
    for (int32_t node = 0; node < n; node++) {
      visit(data, 0, node);
    }
    return;
  }
  list_members(partition);
  const int64_t stretches = DG_MIN(n / NODES_PER_STRETCH, n / partition->objective.k / 32);
  const int64_t rounds = DG_MAX((int64_t)(n * work / WORK_PER_POLL), stretches) + 1;
  for (int64_t round = 0; round < rounds; round++) {
    DG_PARALLEL_FOR(partition->team)
    for (int32_t block = 0; block < partition->objective.k; block++) {
      const int64_t first = partition->first[block];
      const int64_t size = partition->size[block];
      visit_run(partition, first + size * round / rounds, first + size * (round + 1) / rounds,
                visit, data);
    }
    dg_poll(partition->team, partition->done);
  }
}

DG_INLINE void add_dense_row(const dg_partition *partition, int32_t node, uint16_t *links,
                             uint16_t amount) {
  const dg_graph *graph = partition->objective.graph;
  const uint8_t *restrict codes = graph->codes + (int64_t)node * graph->n;
  const dg_span partners = dg_partner_span(dg_node_sides(graph), node);
  for (int32_t channel = 0; channel < partition->objective.channels; channel++) {
    const uint8_t code = channel + 1 == graph->decorations ? DG_DENSE_UNOBSERVED : channel + 1;
    uint16_t *restrict column = links + partition->objective.mirror[channel] * partition->stride;
    DG_SIMD
    for (int32_t j = partners.first; j < partners.end; j++) {
      column[j] += codes[j] == code ? amount : 0;
    }
  }
}

DG_WIDE static void add_dense_row_wide(const dg_partition *partition, int32_t node, uint16_t *links,
                                       uint16_t amount) {
  add_dense_row(partition, node, links, amount);
}

/* Adds `sign` to the links of the node's neighbours to `block`. They see its codes mirrored. */
static void tabulate_row(dg_partition *partition, int32_t node, int32_t block, int32_t sign) {
  const dg_objective *objective = &partition->objective;
  uint16_t *links = partition->links + (int64_t)block * objective->channels * partition->stride;
  if (objective->graph->codes == NULL || objective->channels > FEW_CHANNELS) {
    dg_row *row = partition->rows;
    dg_read_row(objective->graph, node, row);
    for (int32_t entry = 0; entry < row->size; entry++) {
      links[objective->mirror[row->code[entry] - 1] * partition->stride + row->node[entry]] += sign;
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
    for (int64_t a = 0; a < k; a++) {
      partition->count[a * k * channels + cell] = (uint32_t)partition->sums[a];
    }
  }
}

static void count_row(void *data, int32_t thread, int32_t node) {
  const dg_partition *partition = data;
  const int64_t channels = partition->objective.channels;
  const int32_t *label = partition->label;
  uint32_t *count = partition->count + label[node] * channels * partition->objective.k;
  dg_row row = partition->rows[thread];
  dg_read_row(partition->objective.graph, node, &row);
  for (int32_t entry = 0; entry < row.size; entry++) {
    count[label[row.node[entry]] * channels + row.code[entry] - 1]++;
  }
}

static void score_block(dg_partition *partition, int32_t a) {
  const dg_objective *objective = &partition->objective;
  const int32_t edge_channels = objective->edge_channels;
  for (int32_t b = 0; b < objective->k; b++) {
    const int32_t pair = a * objective->k + b;
    const uint32_t *count = partition->count + (int64_t)pair * objective->channels;
    dg_totals totals = {0, 0, objective->channels > edge_channels ? count[edge_channels] : 0};
    for (int32_t channel = 0; channel < edge_channels; channel++) {
      /* [a][b] and [b][a] add their terms in one order, and so round alike. */
      const double seen = count[a <= b ? channel : objective->mirror[channel]];
      totals.terms += dg_term(objective, objective->likelihood, seen);
      totals.edges += seen;
    }
    partition->totals[pair] = totals;
    partition->score[pair] = (a == b ? 0.5 : 1) * dg_score(objective, objective->likelihood, totals,
                                                           dg_block_pairs(partition, a, b));
  }
}

void dg_assign(dg_partition *partition, const int32_t *labels) {
  const dg_objective *objective = &partition->objective;
  const int64_t k = objective->k;
  memset(partition->size, 0, k * sizeof(int32_t));
  for (int32_t i = 0; i < objective->graph->n; i++) {
    partition->label[i] = labels[i];
    partition->size[labels[i]]++;
  }
  if (objective->tabulated) {
    count_from_table(partition);
  } else {
    memset(partition->count, 0, k * k * objective->channels * sizeof(uint32_t));
    dg_visit_nodes(partition, 4 * dg_entries(objective->graph) / objective->graph->n, count_row,
                   partition);
  }
  for (int32_t a = 0; a < k; a++) {
    score_block(partition, a);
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

/* From a sum over unordered pairs. */
static double scale_loss(const dg_graph *graph, double loss) {
  const double n = graph->n;
  return graph->rows > 0 ? loss / (graph->rows * (n - graph->rows)) : 2 * loss / (n * n);
}

double dg_loss(const dg_partition *partition) {
  const int32_t k = partition->objective.k;
  double loss = 0;
  for (int32_t a = 0; a < k; a++) {
    for (int32_t b = a; b < k; b++) {
      const double ends = (a == b ? 1 : 2) * partition->totals[a * k + b].edges;
      loss += (partition->objective.likelihood ? 0 : ends) - partition->score[a * k + b];
    }
  }
  return scale_loss(partition->objective.graph, loss);
}

double dg_pooled_loss(const dg_partition *partition) {
  const dg_objective *objective = &partition->objective;
  /* A two-mode graph's pairs are seen from the rows. The others are all counted twice. */
  const dg_span near = dg_own_side(objective, 0);
  const int64_t cells = (int64_t)near.end * objective->k;
  dg_totals totals = {0, 0, 0};
  for (int32_t channel = 0; channel < objective->channels; channel++) {
    double count = 0;
    for (int64_t cell = 0; cell < cells; cell++) {
      count += partition->count[cell * objective->channels + channel];
    }
    if (channel == objective->edge_channels) {
      totals.unobserved = count;
    } else {
      totals.terms += dg_term(objective, objective->likelihood, count);
      totals.edges += count;
    }
  }
  const double times = objective->row_blocks > 0 ? 1 : 2;
  const double pairs = times * (double)dg_count_pairs(objective->graph);
  const double loss = (objective->likelihood ? 0 : 2 * totals.edges) -
                      dg_score(objective, objective->likelihood, totals, pairs);
  return scale_loss(objective->graph, loss / times);
}

void dg_export_counts(const dg_partition *partition, double *counts) {
  const dg_objective *objective = &partition->objective;
  const int64_t k = objective->k;
  for (int32_t b = 0; b < k; b++) {
    for (int32_t a = 0; a < k; a++) {
      const int64_t pair = b * k + a;
      const double share = a == b ? 0.5 : 1;
      const dg_totals totals = partition->totals[pair];
      const uint32_t *count = partition->count + pair * objective->channels;
      counts[pair] = share * (dg_block_pairs(partition, a, b) - totals.unobserved - totals.edges);
      for (int64_t channel = 0; channel < objective->edge_channels; channel++) {
        counts[(channel + 1) * k * k + pair] = share * count[objective->mirror[channel]];
      }
    }
  }
}
