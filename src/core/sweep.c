#include "sweep.h"

bool dg_new_sweeper(dg_context *context, const dg_problem *problem, dg_sweeper *sweeper) {
  sweeper->block_pairs = DG_NEW(context, dg_ranked, (int64_t)problem->k * problem->k / 2);
  return sweeper->block_pairs && dg_new_shortlist(context, problem, &sweeper->shortlist) &&
         dg_new_exchange(context, problem, &sweeper->exchange);
}

static const dg_ranked *list_of(const dg_shortlist *shortlist, int32_t k, int32_t from,
                                int32_t to) {
  return shortlist->lists + (int64_t)(from * k + to) * shortlist->length;
}

/* Pairs off the two lists from their tops. The estimates ignore what the two nodes share, so a
 * node that fails with one partner is tried with a few more. */
static int32_t swap_between(dg_partition *partition, dg_sweeper *sweeper, int32_t a, int32_t b) {
  enum { PARTNERS_PER_NODE = 3, FAILURES_IN_A_ROW = 24 };
  const int32_t k = partition->problem.k;
  const dg_shortlist *shortlist = &sweeper->shortlist;
  const dg_ranked *nodes = list_of(shortlist, k, a, b);
  const dg_ranked *partners = list_of(shortlist, k, b, a);
  const float offset = dg_swap_offset(shortlist, k, a, b);
  int32_t swaps = 0;
  int32_t failures = 0;
  int32_t first = 0; /* the partners before this one are spent */
  for (int32_t i = 0; i < shortlist->length && nodes[i].item >= 0; i++) {
    const int32_t node = nodes[i].item;
    int32_t tries = 0;
    for (int32_t j = first; j < shortlist->length && partition->label[node] == a; j++) {
      const int32_t partner = partners[j].item;
      if (partner < 0 || nodes[i].key + partners[j].key + offset <= 0 ||
          tries == PARTNERS_PER_NODE) {
        break;
      }
      if (partition->label[partner] != b) {
        first += j == first;
      } else if (dg_try_exchange(partition, &sweeper->exchange, node, b, partner)) {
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
         dg_try_exchange(partition, &sweeper->exchange, node, block, -1);
}

int32_t dg_sweep(dg_partition *partition, bool single_moves, dg_sweeper *sweeper) {
  const int32_t k = partition->problem.k;
  const dg_shortlist *shortlist = &sweeper->shortlist;
  dg_draw_shortlist(partition, single_moves, &sweeper->shortlist);
  int32_t changes = 0;
  for (int32_t node = 0; single_moves && node < partition->problem.graph->n; node++) {
    changes += try_move(partition, sweeper, node, shortlist->favourite[node]);
  }
  int32_t promising = 0;
  for (int32_t a = 0; a < k; a++) {
    for (int32_t b = a + 1; b < k; b++) {
      const float gain = list_of(shortlist, k, a, b)->key + list_of(shortlist, k, b, a)->key +
                         dg_swap_offset(shortlist, k, a, b);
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
  int32_t changes = 0;
  for (int32_t node = 0; node < partition->problem.graph->n; node++) {
    for (int32_t block = 0; single_moves && block < partition->problem.k; block++) {
      changes += try_move(partition, sweeper, node, block);
    }
    for (int32_t partner = 0; partner < node; partner++) {
      changes += label[node] != label[partner] &&
                 dg_try_exchange(partition, &sweeper->exchange, node, label[partner], partner);
    }
  }
  return changes;
}
