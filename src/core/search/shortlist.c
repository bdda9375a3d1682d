/* What would node i gain by going from its block a to block b?
 *
 * Hold the block probabilities fixed. The cost of i in b is then the sum over blocks c of
 *   size[c] none_cost[b][c] + the sum over channels l of links[i][c][l] link_cost[c][l][b],
 * which for all b at once is a sum of a few rows of link_cost. In a swap the first terms cancel, but
 * for the pair of the two nodes themselves.
 *
 * Fixed probabilities flatter block a, which was fitted to i. Let x be i's shares of each
 * decoration with each block, m the mean of x over the h nodes of a, and D = |x - m|^2, each block
 * weighted by its size. D is i's deviance: its cost in a less its cost in a block fitted to it
 * alone. Taking i out lowers the refitted sum of squares of a by D h / (h - 1), which is about D / h
 * more than the fixed m says. Putting it into b adds D' h / (h + 1), about D' / h less. Where a
 * swap is in doubt D' is close to D, so refitting adds 2 D / h to the gain. To second order the
 * log-likelihood is a weighted sum of squares, and the same holds.
 *
 * For least squares, a pair is the vector y of the indicators of its edge decorations and of being
 * an edge, and a block pair is their mean p. The cost |y - p|^2 leaves out |y|^2, which no label
 * changes, as the score does. */
#include "shortlist.h"

#include "../support/lanes.h"

enum { WHOLE_LISTS = 1 << 16 };

/* In the likelihood, the first link of its kind costs as if 1 / e of one had been seen: that is
 * what it adds to the refitted loss. */
static const double UNSEEN_COUNT = 0.37;

double dg_pricing_work(const dg_objective *objective) {
  const double cells = objective->tabulated ? (double)objective->k * objective->channels
                                            : 2 * objective->listed / objective->graph->n;
  return (cells + 10) * (objective->k + 100) / 8;
}

/* Room for a whole block needs no heap, and is quickest while the lists fit the cache. Otherwise
 * there is enough that one sweep can move every node. */
static bool new_lists(dg_context *context, const dg_objective *objective, dg_shortlist *shortlist) {
  const dg_sides nodes = dg_node_sides(objective->graph);
  for (int32_t side = 0; side < dg_count_sides(nodes); side++) {
    const dg_span span = dg_side_span(nodes, side);
    const dg_span blocks = dg_side_span((dg_sides){objective->k, objective->row_blocks}, side);
    const int64_t k = blocks.end - blocks.first;
    const int64_t size = (span.end - span.first + k - 1) / k;
    const int64_t room = k * k * size <= WHOLE_LISTS ? size : DG_MIN(size, 2 * size / k + 2);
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
  shortlist->width = dg_padded(objective->k);
  shortlist->favourite = DG_NEW(context, int32_t, objective->graph->n);
  shortlist->none_cost = DG_NEW(context, float, (k * k));
  shortlist->link_cost = DG_NEW(context, float, (k * objective->channels * shortlist->width));
  shortlist->base_cost = DG_NEW(context, double, k);
  shortlist->leaders = DG_NEW(context, dg_leaders, k * k);
  shortlist->pricers = DG_NEW(context, dg_pricer, dg_team_size(partition));
  bool ready = new_lists(context, objective, shortlist) && shortlist->favourite && shortlist->none_cost &&
               shortlist->link_cost && shortlist->base_cost && shortlist->leaders &&
               shortlist->pricers;
  for (int32_t thread = 0; ready && thread < dg_team_size(partition); thread++) {
    dg_pricer *pricer = shortlist->pricers + thread;
    pricer->cost = DG_NEW(context, float, shortlist->width);
    pricer->totals = DG_NEW(context, dg_totals, k);
    ready = pricer->cost && pricer->totals && dg_new_profile(context, objective, &pricer->profile);
  }
  return ready;
}

/* The costs of pairs whose far end is in block c. */
static void tabulate_costs(const dg_partition *partition, int32_t c, dg_shortlist *shortlist) {
  const dg_objective *objective = &partition->objective;
  const int32_t k = objective->k;
  const bool likelihood = objective->likelihood;
  const dg_span blocks = dg_partner_span((dg_sides){k, objective->row_blocks}, c);
  shortlist->base_cost[c] = 0;
  for (int32_t a = blocks.first; a < blocks.end; a++) {
    const int32_t pair = c * k + a;
    const dg_totals totals = partition->totals[pair];
    const double observed = dg_block_pairs(partition, c, a) - totals.unobserved;
    const double share = 1 / DG_MAX(observed, 1);
    const double none = likelihood
                            ? -log((DG_MAX(observed - totals.edges, 0) + UNSEEN_COUNT) * share)
                            : (a == c ? 2 : 1) * partition->score[pair] * share;
    shortlist->none_cost[pair] = (float)none;
    shortlist->base_cost[c] += partition->size[a] * none;
    const uint32_t *count = partition->count + (int64_t)pair * objective->channels;
    float *cost = shortlist->link_cost + (int64_t)c * objective->channels * shortlist->width + a;
    for (int64_t channel = 0; channel < objective->channels; channel++) {
      const double seen = count[objective->mirror[channel]];
      const double link = channel == objective->edge_channels ? -none
                          : likelihood ? -log((seen + UNSEEN_COUNT) * share) - none
                                       : -2 * (seen + totals.edges) * share;
      cost[channel * shortlist->width] = (float)link;
    }
  }
}

/* The cost of the node in `profile`, of block `own`, in a block fitted to it alone. */
static double lowest_cost(const dg_partition *partition, int32_t own, dg_pricer *pricer) {
  const dg_objective *objective = &partition->objective;
  const dg_profile *profile = &pricer->profile;
  for (int32_t place = 0; place < profile->size; place++) {
    dg_totals *totals = &pricer->totals[profile->block[place]];
    if (profile->channel[place] == objective->edge_channels) {
      totals->unobserved = profile->count[place];
    } else {
      totals->terms += dg_term(objective, objective->likelihood, profile->count[place]);
      totals->edges += profile->count[place];
    }
  }
  double cost = 0;
  for (int32_t place = 0; place < profile->blocks; place++) {
    const int32_t block = profile->touched[place];
    dg_totals *totals = &pricer->totals[block];
    cost -=
        dg_score(objective, objective->likelihood, *totals, partition->size[block] - (block == own));
    *totals = (dg_totals){0, 0, 0};
  }
  return cost;
}

typedef struct {
  const dg_partition *partition;
  dg_shortlist *shortlist;
  bool single_moves;
} pricing;

static double full_cost(const pricing *job, const dg_pricer *pricer, int32_t own, int32_t block) {
  return pricer->cost[block] + job->shortlist->base_cost[block] -
         job->shortlist->none_cost[own * job->partition->objective.k + block];
}

static int32_t find_favourite(const pricing *job, const dg_pricer *pricer, int32_t own,
                              double stay) {
  const dg_span side = dg_own_side(&job->partition->objective, own);
  int32_t favourite = -1;
  for (int32_t block = side.first; block < side.end; block++) {
    const double cost = full_cost(job, pricer, own, block);
    if (block != own && cost < stay) {
      favourite = block;
      stay = cost;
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
  const dg_profile *profile = &pricer->profile;
  const int32_t own = partition->label[node];
  dg_read_profile(partition, node, -1, &pricer->profile);
  dg_combine_rows(objective->wide, shortlist->link_cost, shortlist->width, profile->cell,
                  profile->count, profile->size, pricer->cost);
  const double cost = full_cost(job, pricer, own, own);
  const double refit = 2 * (cost - lowest_cost(partition, own, pricer)) / partition->size[own];
  const float stay = pricer->cost[own] + (float)refit;
  const dg_span side = dg_own_side(objective, own);
  const int32_t room = shortlist->room[dg_side(objective, own)];
  const float *costs = pricer->cost;
  dg_leaders *leaders = shortlist->leaders + (int64_t)own * objective->k;
  dg_ranked *list = dg_list(objective, shortlist, own, side.first);
  for (int32_t block = side.first; block < side.end; block++, list += room) {
    dg_offer(leaders + block, list, room, (dg_ranked){stay - costs[block], node});
  }
  if (job->single_moves) {
    shortlist->favourite[node] = find_favourite(job, pricer, own, cost + refit);
  }
}

void dg_draw_shortlist(dg_partition *partition, bool single_moves, dg_shortlist *shortlist) {
  const int32_t k = partition->objective.k;
  for (int32_t c = 0; c < k; c++) {
    tabulate_costs(partition, c, shortlist);
  }
  for (int32_t pair = 0; pair < k * k; pair++) {
    shortlist->leaders[pair] = DG_NO_LEADERS;
  }
  pricing job = {partition, shortlist, single_moves};
  dg_visit_nodes(partition, dg_pricing_work(&partition->objective), price_node, &job);
}
