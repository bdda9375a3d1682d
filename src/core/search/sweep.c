#include "sweep.h"

bool dg_new_sweeper(dg_context *context, const dg_partition *partition, dg_sweeper *sweeper) {
  const dg_objective *objective = &partition->objective;
  sweeper->block_pairs = DG_NEW(context, dg_ranked, (int64_t)objective->k * objective->k / 2);
  return sweeper->block_pairs && dg_new_shortlist(context, partition, &sweeper->shortlist) &&
         dg_new_exchange(context, objective, &sweeper->exchange);
}

static bool try_exchange(dg_partition *partition, dg_sweeper *sweeper, int32_t node, int32_t target,
                         int32_t partner) {
  enum { TRIES_PER_POLL = 1024 };
  if (partition->team != NULL && ++sweeper->tries == TRIES_PER_POLL) {
    sweeper->tries = 0;
    dg_poll(partition->team, partition->done);
  }
  return dg_try_exchange(partition, &sweeper->exchange, node, target, partner);
}

/* A swap between blocks a and b is hopeful when the two nodes' keys plus this are positive. */
static float swap_offset(const dg_partition *partition, const dg_shortlist *shortlist, int32_t a,
                         int32_t b) {
  const int32_t k = partition->objective.k;
  const float *cost = shortlist->costs.none;
  return 2 * cost[a * k + b] - cost[a * k + a] - cost[b * k + b] -
         (float)partition->objective.min_gain[dg_side(&partition->objective, a)];
}

static float top_key(const dg_partition *partition, const dg_shortlist *shortlist, int32_t block,
                     int32_t target) {
  const int32_t pair = block * partition->objective.k + target;
  const dg_ranked *list = dg_list(&partition->objective, shortlist, block, target);
  float top = -FLT_MAX;
  for (int32_t place = 0; place < shortlist->leaders[pair].size; place++) {
    top = DG_MAX(top, list[place].key);
  }
  return top;
}

/* Sorts to the front of a list the nodes that are still in `block` and have a key above `bar`.
 * Returns how many. */
static int32_t sort_hopefuls(const dg_partition *partition, dg_shortlist *shortlist, int32_t block,
                             int32_t target, float bar) {
  const int32_t pair = block * partition->objective.k + target;
  dg_ranked *list = dg_list(&partition->objective, shortlist, block, target);
  int32_t size = 0;
  for (int32_t place = 0; place < shortlist->leaders[pair].size; place++) {
    list[size] = list[place];
    size += (list[place].key > bar) & (partition->label[list[place].item] == block);
  }
  dg_sort_ranked(list, size);
  return size;
}

/* Pairs off the two lists from their tops. The estimates ignore what the two nodes share, so a
 * node that fails with one partner is tried with a few more. */
static int32_t swap_between(dg_partition *partition, dg_sweeper *sweeper, int32_t a, int32_t b) {
  enum { PARTNERS_PER_NODE = 3, FAILURES_IN_A_ROW = 12 };
  dg_shortlist *shortlist = &sweeper->shortlist;
  const dg_ranked *nodes = dg_list(&partition->objective, shortlist, a, b);
  const dg_ranked *partners = dg_list(&partition->objective, shortlist, b, a);
  const float offset = swap_offset(partition, shortlist, a, b);
  const int32_t going =
      sort_hopefuls(partition, shortlist, a, b, -top_key(partition, shortlist, b, a) - offset);
  const int32_t coming =
      going == 0 ? 0 : sort_hopefuls(partition, shortlist, b, a, -nodes[0].key - offset);
  int32_t swaps = 0;
  int32_t failures = 0;
  int32_t first = 0; /* the partners before this one are spent */
  for (int32_t i = 0; i < going; i++) {
    const int32_t node = nodes[i].item;
    int32_t tries = 0;
    for (int32_t j = first; j < coming && partition->label[node] == a; j++) {
      const int32_t partner = partners[j].item;
      if (nodes[i].key + partners[j].key + offset <= 0 || tries == PARTNERS_PER_NODE) {
        break;
      }
      if (partition->label[partner] != b) {
        first += j == first;
      } else if (try_exchange(partition, sweeper, node, b, partner)) {
        swaps++;
        failures = 0;
      } else if (++failures == FAILURES_IN_A_ROW) {
        return swaps;
      } else {
        tries++;
      }
    }
  }
  return swaps;
}

static bool try_move(dg_partition *partition, dg_sweeper *sweeper, int32_t node, int32_t block) {
  const int32_t own = partition->label[node];
  return block >= 0 && block != own && partition->size[own] > 1 &&
         try_exchange(partition, sweeper, node, block, -1);
}

int32_t dg_sweep(dg_partition *partition, bool single_moves, dg_sweeper *sweeper) {
  const int32_t k = partition->objective.k;
  const dg_shortlist *shortlist = &sweeper->shortlist;
  dg_draw_shortlist(partition, single_moves, &sweeper->shortlist);
  int32_t changes = 0;
  for (int32_t node = 0; single_moves && node < partition->objective.graph->n; node++) {
    changes += try_move(partition, sweeper, node, shortlist->favourite[node]);
  }
  int32_t promising = 0;
  for (int32_t a = 0; a < k; a++) {
    for (int32_t b = a + 1; b < dg_own_side(&partition->objective, a).end; b++) {
      const float gain = top_key(partition, shortlist, a, b) + top_key(partition, shortlist, b, a) +
                         swap_offset(partition, shortlist, a, b);
      if (gain > 0) {
        sweeper->block_pairs[promising++] = (dg_ranked){gain, a * k + b};
      }
    }
  }
  dg_sort_ranked(sweeper->block_pairs, promising);
  for (int32_t place = 0; place < promising; place++) {
    const int32_t pair = sweeper->block_pairs[place].item;
    changes += swap_between(partition, sweeper, pair / k, pair % k);
  }
  return changes;
}

int32_t dg_sweep_all(dg_partition *partition, bool single_moves, dg_sweeper *sweeper) {
  const int32_t *label = partition->label;
  const int32_t rows = partition->objective.graph->rows;
  int32_t changes = 0;
  for (int32_t node = 0; node < partition->objective.graph->n; node++) {
    const dg_span side = dg_own_side(&partition->objective, label[node]);
    for (int32_t block = side.first; single_moves && block < side.end; block++) {
      changes += try_move(partition, sweeper, node, block);
    }
    for (int32_t partner = node < rows ? 0 : rows; partner < node; partner++) {
      changes += label[node] != label[partner] &&
                 try_exchange(partition, sweeper, node, label[partner], partner);
    }
  }
  return changes;
}
