/* A node leaves block a for block b, and its partner, if any, goes the other way. Let d be the
 * partner's links less the node's, without the pair that joins them, and let ' mirror the channels.
 * For every other block c, cell [a][c] gains d[c] and [b][c] loses it. [a][a] gains d[a] + d[a]',
 * [b][b] loses d[b] + d[b]', and [a][b] gains d[b] - d[a]', while the joining pair stays there and
 * turns round. Only the blocks that the two nodes link to change their score, unless a single move
 * changes the sizes. */
#include "exchange.h"

bool dg_new_exchange(dg_context *context, const dg_objective *objective, dg_exchange *exchange) {
  exchange->source = DG_NEW(context, dg_totals, objective->k);
  exchange->target = DG_NEW(context, dg_totals, objective->k);
  exchange->inner = DG_NEW(context, int32_t, 2 * (int64_t)objective->channels);
  exchange->listed = DG_NEW(context, int32_t, objective->channels + 1);
  exchange->is_listed = DG_NEW(context, bool, objective->channels);
  return exchange->source && exchange->target && exchange->inner && exchange->listed &&
         exchange->is_listed && dg_new_profile(context, objective, &exchange->difference);
}

/* `likelihood` and `commit` are constants in each inlined copy of the functions below. */
typedef struct {
  int32_t a, b;
  int32_t shift;   /* the nodes that a loses to b: 0 or 1 */
  int32_t joining; /* the channel of (node, partner), or -1 */
  bool likelihood;
  bool commit; /* write the new counts, rather than only work out the gain */
} step;

DG_INLINE void change_count(dg_partition *partition, step how, int64_t block, int64_t other,
                            int32_t channel, int32_t amount, dg_totals *change) {
  const dg_objective *objective = &partition->objective;
  const int64_t k = objective->k;
  const int64_t channels = objective->channels;
  const int64_t before = partition->count[(block * k + other) * channels + channel];
  const int64_t after = before + amount;
  if (channel == objective->edge_channels) {
    change->unobserved += amount;
  } else if (!how.likelihood || amount != 0) {
    change->terms += dg_term(objective, how.likelihood, (double)after) -
                     dg_term(objective, how.likelihood, (double)before);
    change->edges += amount;
  }
  if (how.commit) {
    const int32_t turned = block == other ? channel : objective->mirror[channel];
    partition->count[(block * k + other) * channels + channel] = (uint32_t)after;
    partition->count[(other * k + block) * channels + turned] = (uint32_t)after;
  }
}

static inline void list_channel(dg_exchange *exchange, int32_t channel) {
  exchange->listed[exchange->channels] = channel;
  exchange->channels += !exchange->is_listed[channel];
  exchange->is_listed[channel] = true;
}

/* Leaves `inner` and its list empty for the next exchange. */
DG_INLINE void change_inner_counts(dg_partition *partition, dg_exchange *exchange, step how) {
  const int32_t *mirror = partition->objective.mirror;
  for (int32_t place = 0; place < exchange->channels; place++) {
    const int64_t channel = exchange->listed[place];
    const int32_t *d = exchange->inner + 2 * channel;
    const int32_t *turned = exchange->inner + 2 * (int64_t)mirror[channel];
    const int32_t joining = (mirror[channel] == how.joining) - (channel == how.joining);
    const int32_t a = how.a;
    const int32_t b = how.b;
    change_count(partition, how, a, a, (int32_t)channel, d[0] + turned[0], &exchange->source[a]);
    change_count(partition, how, b, b, (int32_t)channel, -d[1] - turned[1], &exchange->target[b]);
    change_count(partition, how, a, b, (int32_t)channel, d[1] - turned[0] + joining,
                 &exchange->source[b]);
  }
  for (; exchange->channels > 0; exchange->channels--) {
    const int64_t channel = exchange->listed[exchange->channels - 1];
    exchange->inner[2 * channel] = exchange->inner[2 * channel + 1] = 0;
    exchange->is_listed[channel] = false;
  }
}

DG_INLINE void change_counts(dg_partition *partition, dg_exchange *exchange, step how) {
  const dg_profile *d = &exchange->difference;
  for (int32_t place = 0; place < d->size; place++) {
    const int32_t c = d->block[place];
    const int32_t channel = d->channel[place];
    const int32_t amount = (int32_t)d->count[place];
    if (c == how.a || c == how.b) {
      exchange->inner[2 * channel + (c == how.b)] = amount;
      list_channel(exchange, channel);
      list_channel(exchange, partition->objective.mirror[channel]);
    } else {
      change_count(partition, how, how.a, c, channel, amount, &exchange->source[c]);
      change_count(partition, how, how.b, c, channel, -amount, &exchange->target[c]);
    }
  }
  change_inner_counts(partition, exchange, how);
}

typedef struct {
  double gain;
  double scores; /* the sum of the scores that it is a change in */
} outcome;

/* Adds the gain of one block pair. Leaves `change` at zero for the next exchange. */
DG_INLINE void rescore(dg_partition *partition, step how, int32_t block, int32_t other,
                       double pairs, dg_totals *change, outcome *total) {
  const int32_t pair = block * partition->objective.k + other;
  const dg_totals before = partition->totals[pair];
  const dg_totals after = {before.terms + change->terms, before.edges + change->edges,
                           before.unobserved + change->unobserved};
  const double score =
      (block == other ? 0.5 : 1) * dg_score(&partition->objective, how.likelihood, after, pairs);
  total->gain += score - partition->score[pair];
  total->scores += score;
  *change = (dg_totals){0, 0, 0};
  if (how.commit) {
    const int32_t mirror = other * partition->objective.k + block;
    partition->totals[pair] = partition->totals[mirror] = after;
    partition->score[pair] = partition->score[mirror] = score;
  }
}

DG_INLINE outcome gain_of(dg_partition *partition, dg_exchange *exchange, step how) {
  change_counts(partition, exchange, how);
  const dg_objective *objective = &partition->objective;
  const dg_profile *d = &exchange->difference;
  const int32_t a = how.a;
  const int32_t b = how.b;
  const double size_a = partition->size[a] - how.shift;
  const double size_b = partition->size[b] + how.shift;
  outcome total = {0, 0};
  if (objective->row_blocks == 0) {
    rescore(partition, how, a, a, size_a * (size_a - 1), &exchange->source[a], &total);
    rescore(partition, how, b, b, size_b * (size_b - 1), &exchange->target[b], &total);
    rescore(partition, how, a, b, size_a * size_b, &exchange->source[b], &total);
  }
  const int32_t blocks = how.shift ? objective->k : d->blocks;
  for (int32_t place = 0; place < blocks; place++) {
    const int32_t c = how.shift ? place : d->touched[place];
    if (c == a || c == b || !dg_have_pairs(objective, a, c)) {
      continue;
    }
    /* A block pair without edges scores 0 at any size. */
    const bool touched = !how.shift || d->is_touched[c];
    if (touched || partition->totals[a * objective->k + c].edges > 0) {
      rescore(partition, how, a, c, size_a * partition->size[c], &exchange->source[c], &total);
    }
    if (touched || partition->totals[b * objective->k + c].edges > 0) {
      rescore(partition, how, b, c, size_b * partition->size[c], &exchange->target[c], &total);
    }
  }
  return total;
}

/* A gain within rounding error could let the search cycle. A least-squares score is a sum of
 * positive terms, good to a few units in its last place. A log-likelihood is a difference of terms
 * of up to some tens for each edge. */
static double rounding_error(const dg_objective *objective, outcome found) {
  return objective->likelihood ? 1e-9 + 1e-13 * objective->listed : 1e-13 * found.scores;
}

bool dg_try_exchange(dg_partition *partition, dg_exchange *exchange, int32_t node, int32_t target,
                     int32_t partner) {
  const dg_objective *objective = &partition->objective;
  const int32_t source = partition->label[node];
  const int32_t shift = partner < 0;
  dg_read_profile(partition, partner, node, &exchange->difference);
  const int32_t joining = shift ? -1 : dg_pair_code(objective->graph, node, partner) - 1;
  if (joining >= 0) {
    dg_add_links(objective, &exchange->difference, target, joining, 1);
    dg_add_links(objective, &exchange->difference, source, objective->mirror[joining], -1);
  }
  const outcome found =
      objective->likelihood
          ? gain_of(partition, exchange, (step){source, target, shift, joining, true, false})
          : gain_of(partition, exchange, (step){source, target, shift, joining, false, false});
  const double needed = objective->min_gain[dg_side(objective, source)];
  if (!(found.gain > needed + rounding_error(objective, found))) {
    return false;
  }
  gain_of(partition, exchange, (step){source, target, shift, joining, objective->likelihood, true});
  dg_relabel(partition, node, target);
  if (!shift) {
    dg_relabel(partition, partner, source);
  }
  return true;
}
