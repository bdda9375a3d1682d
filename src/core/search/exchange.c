/* A node leaves block a for block b, and its partner, if any, goes the other way. Let d be the
 * partner's links less the node's, without the pair that joins them, which stays between a and b.
 * For every other block c the counts of (a, c) gain d[c] and those of (b, c) lose it; (a, a) gains
 * d[a], (b, b) loses d[b], and (a, b) gains d[b] - d[a]. Only the blocks that the two nodes link
 * to change their score, unless a single move changes the sizes. */
#include "exchange.h"

bool dg_new_exchange(dg_context *context, const dg_objective *objective, dg_exchange *exchange) {
  exchange->source = DG_NEW(context, dg_totals, objective->k);
  exchange->target = DG_NEW(context, dg_totals, objective->k);
  return exchange->source && exchange->target &&
         dg_new_profile(context, objective, &exchange->difference);
}

/* `likelihood` and `commit` are constants in each inlined copy of the functions below. */
typedef struct {
  int32_t a, b;
  int32_t shift; /* the nodes that a loses to b: 0 or 1 */
  bool likelihood;
  bool commit; /* write the new counts, rather than only work out the gain */
} step;

DG_INLINE void change_count(dg_partition *partition, step how, int64_t block, int64_t other,
                            int32_t channel, int32_t amount, dg_totals *change) {
  const int64_t k = partition->objective.k;
  const int64_t channels = partition->objective.channels;
  const int64_t before = partition->count[(block * k + other) * channels + channel];
  const int64_t after = before + amount;
  if (channel + 1 == partition->objective.graph->decorations) {
    change->unobserved += amount;
  } else if (!how.likelihood || amount != 0) {
    change->terms += dg_term(&partition->objective, how.likelihood, (double)after) -
                     dg_term(&partition->objective, how.likelihood, (double)before);
    change->edges += amount;
  }
  if (how.commit) {
    partition->count[(block * k + other) * channels + channel] = (int32_t)after;
    partition->count[(other * k + block) * channels + channel] = (int32_t)after;
  }
}

DG_INLINE void change_counts(dg_partition *partition, dg_exchange *exchange, step how) {
  const dg_profile *d = &exchange->difference;
  const int32_t channels = partition->objective.channels;
  for (int32_t place = 0; place < d->size; place++) {
    const int32_t c = d->block[place];
    const int32_t channel = d->channel[place];
    const int32_t amount = (int32_t)d->count[place];
    if (c != how.b) {
      change_count(partition, how, how.a, c, channel, amount, &exchange->source[c]);
    }
    if (c != how.a) {
      change_count(partition, how, how.b, c, channel, -amount, &exchange->target[c]);
    }
    /* Each channel of (a, b) changes once, whichever of its two cells are listed. */
    if (c == how.b) {
      const int32_t twin = d->place[how.a * channels + channel];
      const int32_t net = amount - (twin > 0 ? (int32_t)d->count[twin - 1] : 0);
      change_count(partition, how, how.a, how.b, channel, net, &exchange->source[how.b]);
    } else if (c == how.a && d->place[how.b * channels + channel] == 0) {
      change_count(partition, how, how.a, how.b, channel, -amount, &exchange->source[how.b]);
    }
  }
}

/* The gain of one block pair. Leaves `change` at zero for the next exchange. */
DG_INLINE double rescore(dg_partition *partition, step how, int32_t block, int32_t other,
                         double pairs, dg_totals *change) {
  const int32_t pair = block * partition->objective.k + other;
  const dg_totals before = partition->totals[pair];
  const dg_totals after = {before.terms + change->terms, before.edges + change->edges,
                           before.unobserved + change->unobserved};
  const double score = dg_score(&partition->objective, how.likelihood, after, pairs);
  const double gain = score - partition->score[pair];
  *change = (dg_totals){0, 0, 0};
  if (how.commit) {
    const int32_t mirror = other * partition->objective.k + block;
    partition->totals[pair] = partition->totals[mirror] = after;
    partition->score[pair] = partition->score[mirror] = score;
  }
  return gain;
}

DG_INLINE double gain_of(dg_partition *partition, dg_exchange *exchange, step how) {
  change_counts(partition, exchange, how);
  const dg_profile *d = &exchange->difference;
  const int32_t a = how.a;
  const int32_t b = how.b;
  const double size_a = partition->size[a] - how.shift;
  const double size_b = partition->size[b] + how.shift;
  double gain = rescore(partition, how, a, a, dg_pairs_within(size_a), &exchange->source[a]);
  gain += rescore(partition, how, b, b, dg_pairs_within(size_b), &exchange->target[b]);
  gain += rescore(partition, how, a, b, size_a * size_b, &exchange->source[b]);
  const int32_t blocks = how.shift ? partition->objective.k : d->blocks;
  for (int32_t place = 0; place < blocks; place++) {
    const int32_t c = how.shift ? place : d->touched[place];
    if (c != a && c != b) {
      gain += rescore(partition, how, a, c, size_a * partition->size[c], &exchange->source[c]) +
              rescore(partition, how, b, c, size_b * partition->size[c], &exchange->target[c]);
    }
  }
  return gain;
}

bool dg_try_exchange(dg_partition *partition, dg_exchange *exchange, int32_t node, int32_t target,
                     int32_t partner) {
  const dg_objective *objective = &partition->objective;
  const int32_t source = partition->label[node];
  const int32_t shift = partner < 0;
  dg_read_profile(partition, partner, node, &exchange->difference);
  const int32_t code = shift ? 0 : dg_pair_code(objective->graph, node, partner);
  if (code > 0) {
    dg_add_links(objective, &exchange->difference, target, code - 1, 1);
    dg_add_links(objective, &exchange->difference, source, code - 1, -1);
  }
  const double gain =
      objective->likelihood
          ? gain_of(partition, exchange, (step){source, target, shift, true, false})
          : gain_of(partition, exchange, (step){source, target, shift, false, false});
  /* Scores are of the order of a block's pairs, and a gain within their rounding error could let
   * the search cycle. */
  const double rounding = 1e-10 + 1e-14 * partition->size[source] * objective->graph->n;
  if (!(gain > rounding + objective->min_gain)) {
    return false;
  }
  gain_of(partition, exchange, (step){source, target, shift, objective->likelihood, true});
  dg_relabel(partition, node, target);
  if (!shift) {
    dg_relabel(partition, partner, source);
  }
  return true;
}
