/* For least squares, a pair is the vector y of the indicators of its edge decorations and of being
 * an edge, and a block pair is their mean p. The cost |y - p|^2 leaves out |y|^2, which no label
 * changes, as the score does. For the likelihood the cost is minus the log of a probability. An
 * unobserved pair costs nothing. */
#include "costs.h"

#include <float.h>

#include "../support/lanes.h"

/* In the likelihood, the first link of its kind costs as if 1 / e of one had been seen: that is
 * what it adds to the refitted loss. */
static const double UNSEEN_COUNT = 0.37;

bool dg_new_costs(dg_context *context, const dg_objective *objective, bool by_panel,
                  dg_costs *costs) {
  const int64_t k = objective->k;
  const int64_t cells = k * objective->channels;
  costs->width = dg_padded(objective->k);
  costs->panels = by_panel ? dg_padded(costs->width / DG_PANEL) : 0;
  costs->none = DG_NEW(context, float, (k * k));
  costs->link = DG_NEW(context, float, (cells * costs->width));
  costs->base = DG_NEW(context, double, k);
  costs->least_link = DG_NEW(context, float, (cells * costs->panels));
  costs->least_base = DG_NEW(context, float, costs->panels);
  return costs->none && costs->link && costs->base && costs->least_link && costs->least_base;
}

static void find_least(const float *values, dg_span blocks, float *least) {
  for (int32_t a = blocks.first; a < blocks.end; a++) {
    const bool first = a == blocks.first || a % DG_PANEL == 0;
    least[a / DG_PANEL] = first ? values[a] : DG_MIN(values[a], least[a / DG_PANEL]);
  }
}

/* The costs of pairs whose far end is in block c. */
static void tabulate_block(const dg_partition *partition, int32_t c, dg_costs *costs) {
  const dg_objective *objective = &partition->objective;
  const int32_t k = objective->k;
  const bool likelihood = objective->likelihood;
  const int64_t first_cell = (int64_t)c * objective->channels;
  const dg_span blocks = dg_partner_span((dg_sides){k, objective->row_blocks}, c);
  double base = 0;
  for (int32_t a = blocks.first; a < blocks.end; a++) {
    const int32_t pair = c * k + a;
    const dg_totals totals = partition->totals[pair];
    const double observed = dg_block_pairs(partition, c, a) - totals.unobserved;
    const double share = 1 / DG_MAX(observed, 1);
    const double none = likelihood
                            ? -log((DG_MAX(observed - totals.edges, 0) + UNSEEN_COUNT) * share)
                            : (a == c ? 2 : 1) * partition->score[pair] * share;
    costs->none[pair] = (float)none;
    base += partition->size[a] * none;
    const uint32_t *count = partition->count + (int64_t)pair * objective->channels;
    for (int32_t channel = 0; channel < objective->channels; channel++) {
      const double seen = count[objective->mirror[channel]];
      const double link = channel == objective->edge_channels ? -none
                          : likelihood ? -log((seen + UNSEEN_COUNT) * share) - none
                                       : -2 * (seen + totals.edges) * share;
      costs->link[(first_cell + channel) * costs->width + a] = (float)link;
    }
  }
  costs->base[c] = base;
  for (int64_t cell = first_cell; costs->panels > 0 && cell < first_cell + objective->channels;
       cell++) {
    find_least(costs->link + cell * costs->width, blocks, costs->least_link + cell * costs->panels);
  }
}

void dg_tabulate_costs(const dg_partition *partition, dg_costs *costs) {
  const int32_t k = partition->objective.k;
  if (partition->team == NULL) {
    for (int32_t c = 0; c < k; c++) {
      tabulate_block(partition, c, costs);
    }
  } else {
    DG_PARALLEL_FOR_WORK(partition->team, 5.0 * k * k)
    for (int32_t c = 0; c < k; c++) {
      tabulate_block(partition, c, costs);
    }
  }
  for (int32_t a = 0; costs->panels > 0 && a < k; a++) {
    float *least = costs->least_base + a / DG_PANEL;
    *least = DG_MIN(a % DG_PANEL == 0 ? FLT_MAX : *least, (float)costs->base[a]);
  }
}
