/* What would node i gain by going from its block a to block b?
 *
 * Hold the block probabilities fixed. The cost of i in b is then the sum over blocks c of
 *   size[c] none[b][c] + the sum over channels l of links[i][c][l] link[c][l][b],
 * which for all b at once is a sum of a few rows of a table. In a swap the first terms cancel, but
 * for the pair of the two nodes themselves.
 *
 * Fixed probabilities flatter block a, which was fitted to i. Let x be i's shares of each
 * decoration with each block, m the mean of x over the h nodes of a, and D = |x - m|^2, each block
 * weighted by its size. D is i's deviance: its cost in a less its cost in a block fitted to it
 * alone. Taking i out lowers the refitted sum of squares of a by D h / (h - 1), which is about D /
 * h more than the fixed m says. Putting it into b adds D' h / (h + 1), about D' / h less. Where a
 * swap is in doubt D' is close to D, so refitting adds 2 D / h to the gain. To second order the
 * log-likelihood is a weighted sum of squares, and the same holds.
 *
 * With many blocks and few links, nearly all of this work goes on blocks that the node has no
 * reason to join. The same sum over each panel's least costs bounds the node's cost in that panel
 * from below, for a sixteenth of the work. Only its own panel, the few with the lowest bounds and
 * one at random are then priced. The last gives every block some partners for every other. */
#include "shortlist.h"

#include "../support/lanes.h"

enum { WHOLE_LISTS = 1 << 16, LONG_LIST = 16, BEST_PANELS = 3, PRICED_PANELS = BEST_PANELS + 2 };

/* Choosing panels pays once it leaves out most of them, and a sweep takes long enough to notice. */
static bool chooses_panels(const dg_objective *objective) {
  return !objective->tabulated && objective->k > 3 * PRICED_PANELS * DG_PANEL &&
         objective->listed * objective->k > 1e8;
}

double dg_pricing_work(const dg_objective *objective) {
  const double cells = objective->tabulated ? (double)objective->k * objective->channels
                                            : 2 * objective->listed / objective->graph->n;
  const int32_t priced = chooses_panels(objective) ? PRICED_PANELS * DG_PANEL : objective->k;
  return (cells + 10) * (priced + 100) / 8;
}

/* Room for a whole block needs no heap, and is quickest while the lists fit the cache. Otherwise
 * there is enough that one sweep can move every node. Where panels are chosen, the moves crowd
 * into a few of a block's lists, and some more room saves many sweeps. */
static bool new_lists(dg_context *context, const dg_objective *objective, dg_shortlist *shortlist) {
  const dg_sides nodes = dg_node_sides(objective->graph);
  for (int32_t side = 0; side < dg_count_sides(nodes); side++) {
    const dg_span span = dg_side_span(nodes, side);
    const dg_span blocks = dg_side_span((dg_sides){objective->k, objective->row_blocks}, side);
    const int64_t k = blocks.end - blocks.first;
    const int64_t size = (span.end - span.first + k - 1) / k;
    const int64_t least = chooses_panels(objective) ? DG_MIN(12 * size / k, LONG_LIST - 1) : 0;
    const int64_t enough = DG_MAX(2 * size / k + 2, least);
    const int64_t keep = k * k * size <= WHOLE_LISTS ? size : DG_MIN(size, enough);
    shortlist->collects[side] = keep >= LONG_LIST && keep < size;
    const int64_t room = shortlist->collects[side] ? 2 * keep : keep;
    shortlist->room[side] = (int32_t)room;
    shortlist->lists[side] = DG_NEW(context, dg_ranked, k * k * room);
    if (shortlist->lists[side] == NULL) {
      return false;
    }
  }
  return true;
}

bool dg_new_shortlist(dg_context *context, const dg_partition *partition, dg_shortlist *shortlist) {
  const dg_objective *objective = &partition->objective;
  const int64_t k = objective->k;
  shortlist->favourite = DG_NEW(context, int32_t, objective->graph->n);
  shortlist->leaders = DG_NEW(context, dg_leaders, k * k);
  shortlist->pricers = DG_NEW(context, dg_pricer, dg_team_size(partition));
  bool ready = shortlist->favourite && shortlist->leaders && shortlist->pricers &&
               new_lists(context, objective, shortlist) &&
               dg_new_costs(context, objective, chooses_panels(objective), &shortlist->costs);
  for (int32_t thread = 0; ready && thread < dg_team_size(partition); thread++) {
    dg_pricer *pricer = shortlist->pricers + thread;
    pricer->cost = DG_NEW(context, float, shortlist->costs.width);
    pricer->totals = DG_NEW(context, dg_totals, k + DG_APART);
    ready = pricer->cost && pricer->totals && dg_new_profile(context, objective, &pricer->profile);
  }
  return ready;
}

DG_INLINE void add_count(const dg_objective *objective, bool likelihood, int32_t channel,
                         double count, dg_totals *totals) {
  if (channel == objective->edge_channels) {
    totals->unobserved = count;
  } else {
    totals->terms += dg_term(objective, likelihood, count);
    totals->edges += count;
  }
}

/* The cost of the node in `profile`, of block `own`, in a block fitted to it alone. A tabulated
 * profile has each block's cells together, so their totals need not pass through memory. */
DG_INLINE double lowest_cost(const dg_partition *partition, bool likelihood, int32_t own,
                             dg_pricer *pricer) {
  const dg_objective *objective = &partition->objective;
  const dg_profile *profile = &pricer->profile;
  for (int32_t place = 0; !objective->tabulated && place < profile->size; place++) {
    add_count(objective, likelihood, profile->channel[place], profile->count[place],
              pricer->totals + profile->block[place]);
  }
  double cost = 0;
  for (int32_t place = 0; place < profile->blocks; place++) {
    const int32_t block = profile->touched[place];
    dg_totals totals = {0, 0, 0};
    if (objective->tabulated) {
      const float *count = profile->count + (int64_t)block * objective->channels;
      for (int32_t channel = 0; channel < objective->channels; channel++) {
        add_count(objective, likelihood, channel, count[channel], &totals);
      }
    } else {
      totals = pricer->totals[block];
      pricer->totals[block] = (dg_totals){0, 0, 0};
    }
    cost -= dg_score(objective, likelihood, totals, partition->size[block] - (block == own));
  }
  return cost;
}

typedef struct {
  const dg_partition *partition;
  dg_shortlist *shortlist;
  bool single_moves;
  uint32_t salt; /* of the random panels; a function of the partition */
} pricing;

/* Sets panels[PRICED_PANELS] to distinct panels, the node's own first. Returns how many. */
static int32_t choose_panels(const pricing *job, dg_pricer *pricer, int32_t node, dg_span side,
                             int32_t *panels) {
  const dg_costs *costs = &job->shortlist->costs;
  const dg_profile *profile = &pricer->profile;
  float *bound = pricer->cost;
  dg_combine_rows(job->partition->objective.wide, costs->least_link, costs->panels, profile->cell,
                  profile->count, profile->size, bound);
  const int32_t first = side.first / DG_PANEL;
  const int32_t count = (side.end - 1) / DG_PANEL + 1 - first;
  for (int32_t panel = first; panel < first + count; panel++) {
    bound[panel] = -bound[panel] - costs->least_base[panel];
  }
  const uint64_t lot = (uint32_t)(((uint32_t)node + job->salt) * 0x9e3779b1U);
  const int32_t chance = first + (int32_t)((lot * (uint64_t)count) >> 32U);
  int32_t chosen = 0;
  panels[chosen++] = job->partition->label[node] / DG_PANEL;
  if (chance != panels[0]) {
    panels[chosen++] = chance;
  }
  bound[panels[0]] = bound[chance] = -FLT_MAX;
  for (; chosen < DG_MIN(count, PRICED_PANELS); chosen++) {
    panels[chosen] = first + dg_highest(bound + first, count);
    bound[panels[chosen]] = -FLT_MAX;
  }
  return chosen;
}

/* Sets the node's `cost` in some runs of the blocks of its side, and returns how many runs. */
static int32_t price_blocks(const pricing *job, dg_pricer *pricer, int32_t node, dg_span *runs) {
  const dg_objective *objective = &job->partition->objective;
  const dg_costs *costs = &job->shortlist->costs;
  const dg_profile *profile = &pricer->profile;
  const dg_span side = dg_own_side(objective, job->partition->label[node]);
  int32_t panels[PRICED_PANELS] = {side.first / DG_PANEL};
  const int32_t count = costs->panels > 0 ? choose_panels(job, pricer, node, side, panels) : 1;
  for (int32_t run = 0; run < count; run++) {
    const int32_t first = panels[run] * DG_PANEL;
    const int32_t end = costs->panels > 0 ? first + DG_PANEL : dg_padded(side.end);
    dg_combine_columns(objective->wide, costs->link + first, costs->width, end - first,
                       profile->cell, profile->count, profile->size, pricer->cost + first);
    runs[run] = (dg_span){DG_MAX(first, side.first), DG_MIN(end, side.end)};
  }
  return count;
}

static double full_cost(const pricing *job, const dg_pricer *pricer, int32_t own, int32_t block) {
  const dg_costs *costs = &job->shortlist->costs;
  return pricer->cost[block] + costs->base[block] -
         costs->none[own * job->partition->objective.k + block];
}

static int32_t find_favourite(const pricing *job, const dg_pricer *pricer, int32_t own, double stay,
                              const dg_span *runs, int32_t count) {
  int32_t favourite = -1;
  for (int32_t run = 0; run < count; run++) {
    for (int32_t block = runs[run].first; block < runs[run].end; block++) {
      const double cost = full_cost(job, pricer, own, block);
      if (block != own && cost < stay) {
        favourite = block;
        stay = cost;
      }
    }
  }
  return favourite;
}

static void price_node(void *data, int32_t thread, int32_t node) {
  const pricing *job = data;
  const dg_partition *partition = job->partition;
  const dg_objective *objective = &partition->objective;
  dg_shortlist *shortlist = job->shortlist;
  dg_pricer *pricer = shortlist->pricers + thread;
  const int32_t own = partition->label[node];
  dg_read_profile(partition, node, -1, &pricer->profile);
  dg_span runs[PRICED_PANELS];
  const int32_t count = price_blocks(job, pricer, node, runs);
  const double cost = full_cost(job, pricer, own, own);
  const double lowest = objective->likelihood ? lowest_cost(partition, true, own, pricer)
                                              : lowest_cost(partition, false, own, pricer);
  const double refit = 2 * (cost - lowest) / partition->size[own];
  const float stay = pricer->cost[own] + (float)refit;
  const int32_t room = shortlist->room[dg_side(objective, own)];
  const bool collects = shortlist->collects[dg_side(objective, own)];
  const float *costs = pricer->cost;
  dg_leaders *leaders = shortlist->leaders + (int64_t)own * objective->k;
  for (int32_t run = 0; run < count; run++) {
    const dg_span blocks = runs[run];
    dg_ranked *list = dg_list(objective, shortlist, own, blocks.first);
    for (int32_t block = blocks.first; block < blocks.end; block++, list += room) {
      const dg_ranked entry = {stay - costs[block], node};
      if (collects) {
        dg_collect(leaders + block, list, room / 2, entry);
      } else {
        dg_offer(leaders + block, list, room, entry);
      }
    }
  }
  if (job->single_moves) {
    shortlist->favourite[node] = find_favourite(job, pricer, own, cost + refit, runs, count);
  }
}

void dg_draw_shortlist(dg_partition *partition, bool single_moves, dg_shortlist *shortlist) {
  const int32_t k = partition->objective.k;
  dg_tabulate_costs(partition, &shortlist->costs);
  pricing job = {partition, shortlist, single_moves, 0};
  for (int32_t pair = 0; pair < k * k; pair++) {
    shortlist->leaders[pair] = DG_NO_LEADERS;
    job.salt = 31 * job.salt + (uint32_t)(int64_t)partition->totals[pair].edges;
  }
  dg_visit_nodes(partition, dg_pricing_work(&partition->objective), price_node, &job);
}
