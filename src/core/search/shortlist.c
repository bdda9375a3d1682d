/* With the block probabilities held fixed, a node's cost in a block is linear in its links, so its
 * cost in all k blocks is one small matrix product. Holding them fixed flatters the block that the
 * node is in, which was fitted to it. To second order, refitting both blocks adds 2 / size times
 * the node's deviance: its cost in its own block less its cost in a block fitted to it alone. */
#include "shortlist.h"

#include "../support/lanes.h"

enum { WHOLE_LISTS = 1 << 16 };

bool dg_new_shortlist(dg_context *context, const dg_objective *objective, dg_shortlist *shortlist) {
  const int64_t k = objective->k;
  const int64_t size = (objective->graph->n + k - 1) / k;
  /* Room for a whole block needs no heap, and is quickest while the lists fit the cache. Otherwise
   * there is enough that one sweep can move every node. */
  const bool whole = k * k * size <= WHOLE_LISTS;
  shortlist->room = (int32_t)(whole ? size : DG_MIN(size, 2 * size / k + 2));
  shortlist->width = dg_padded(objective->k);
  shortlist->lists = DG_NEW(context, dg_ranked, k * k * shortlist->room);
  shortlist->favourite = DG_NEW(context, int32_t, objective->graph->n);
  shortlist->none_cost = DG_NEW(context, float, (k * k));
  shortlist->link_cost = DG_NEW(context, float, (k * objective->channels * shortlist->width));
  shortlist->base_cost = DG_NEW(context, double, k);
  shortlist->leaders = DG_NEW(context, dg_leaders, k * k);
  shortlist->cost = DG_NEW(context, float, shortlist->width);
  shortlist->totals = DG_NEW(context, dg_totals, k);
  return shortlist->lists && shortlist->favourite && shortlist->none_cost && shortlist->link_cost &&
         shortlist->base_cost && shortlist->leaders && shortlist->cost && shortlist->totals &&
         dg_new_profile(context, objective, &shortlist->profile);
}

/* The cost of a pair whose decoration was seen `count` times among 1 / `share` pairs, but for a
 * term that all decorations have in common. In the likelihood, the first link of its kind costs as
 * if 1 / e of one had been seen. */
static inline double pair_cost(bool likelihood, double count, double share) {
  return likelihood ? -log((DG_MAX(count, 0) + 0.37) * share) : -2 * count * share;
}

static void tabulate_costs(const dg_partition *partition, dg_shortlist *shortlist) {
  const dg_objective *objective = &partition->objective;
  const int32_t k = objective->k;
  const bool likelihood = objective->likelihood;
  for (int32_t c = 0; c < k; c++) {
    shortlist->base_cost[c] = 0;
    for (int32_t a = 0; a < k; a++) {
      const int32_t pair = c * k + a;
      const dg_totals totals = partition->totals[pair];
      const double observed = dg_block_pairs(partition, c, a) - totals.unobserved;
      const double share = 1 / DG_MAX(observed, 1);
      const double none = pair_cost(likelihood, observed - totals.edges, share);
      const double common = likelihood ? 0 : 1 + partition->score[pair] * share;
      shortlist->none_cost[pair] = (float)(none + common);
      shortlist->base_cost[c] += partition->size[a] * (none + common);
      const int32_t *count = partition->count + (int64_t)pair * objective->channels;
      float *cost = shortlist->link_cost + (int64_t)c * objective->channels * shortlist->width + a;
      for (int64_t channel = 0; channel < objective->channels; channel++) {
        const bool unobserved = channel + 1 == objective->graph->decorations;
        cost[channel * shortlist->width] =
            (float)((unobserved ? -common : pair_cost(likelihood, count[channel], share)) - none);
      }
    }
  }
}

/* The cost of the node in `profile`, of block `own`, in a block fitted to it alone. */
static double lowest_cost(const dg_partition *partition, int32_t own, dg_shortlist *shortlist) {
  const dg_profile *profile = &shortlist->profile;
  const bool likelihood = partition->objective.likelihood;
  const int32_t unobserved = partition->objective.graph->decorations - 1;
  for (int32_t place = 0; place < profile->size; place++) {
    dg_totals *totals = &shortlist->totals[profile->block[place]];
    if (profile->channel[place] == unobserved) {
      totals->unobserved = profile->count[place];
    } else {
      totals->terms += dg_term(&partition->objective, likelihood, profile->count[place]);
      totals->edges += profile->count[place];
    }
  }
  double cost = 0;
  for (int32_t place = 0; place < profile->blocks; place++) {
    const int32_t block = profile->touched[place];
    const double pairs = partition->size[block] - (block == own);
    dg_totals *totals = &shortlist->totals[block];
    cost += (likelihood ? 0 : pairs - totals->unobserved) -
            dg_score(&partition->objective, likelihood, *totals, pairs);
    *totals = (dg_totals){0, 0, 0};
  }
  return cost;
}

static double full_cost(const dg_shortlist *shortlist, int32_t k, int32_t own, int32_t block) {
  return shortlist->cost[block] + shortlist->base_cost[block] -
         shortlist->none_cost[own * k + block];
}

static int32_t find_favourite(const dg_shortlist *shortlist, int32_t k, int32_t own, double stay) {
  int32_t favourite = -1;
  for (int32_t block = 0; block < k; block++) {
    const double cost = full_cost(shortlist, k, own, block);
    if (block != own && cost < stay) {
      favourite = block;
      stay = cost;
    }
  }
  return favourite;
}

void dg_draw_shortlist(dg_partition *partition, bool single_moves, dg_shortlist *shortlist) {
  const dg_objective *objective = &partition->objective;
  const int32_t k = objective->k;
  const int32_t room = shortlist->room;
  const dg_profile *profile = &shortlist->profile;
  tabulate_costs(partition, shortlist);
  for (int32_t pair = 0; pair < k * k; pair++) {
    shortlist->leaders[pair] = DG_NO_LEADERS;
  }
  for (int32_t node = 0; node < objective->graph->n; node++) {
    const int32_t own = partition->label[node];
    dg_read_profile(partition, node, -1, &shortlist->profile);
    dg_combine_rows(objective->wide, shortlist->link_cost, shortlist->width, profile->cell,
                    profile->count, profile->size, shortlist->cost);
    const double cost = full_cost(shortlist, k, own, own);
    const double refit = 2 * (cost - lowest_cost(partition, own, shortlist)) / partition->size[own];
    const float stay = shortlist->cost[own] + (float)refit;
    dg_leaders *leaders = shortlist->leaders + (int64_t)own * k;
    dg_ranked *list = shortlist->lists + (int64_t)own * k * room;
    for (int32_t block = 0; block < k; block++, list += room) {
      dg_offer(leaders + block, list, room, (dg_ranked){stay - shortlist->cost[block], node});
    }
    if (single_moves) {
      shortlist->favourite[node] = find_favourite(shortlist, k, own, cost + refit);
    }
  }
}
