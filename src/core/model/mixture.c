#include "mixture.h"

#include <float.h>
#include <math.h>

enum { CACHE_LINE = 16 };

static bool is_probability(double x) {
  return x >= 0 && x <= DBL_MAX;
}

/* exp(effects[at]), from `boost` if the exponentials were worth taking in advance. */
static double boost_at(const dg_member *member, const double *boost, int64_t at) {
  return boost != NULL ? boost[at] : exp(member->effects[at]);
}

/* The member's unscaled probabilities at one pair. Returns their sum. */
static double boosted(const dg_member *member, const double *boost, int64_t i, int64_t j,
                      const double *cell, double *prob) {
  const int64_t decorations = member->decorations;
  for (int64_t l = 0; l < decorations; l++) {
    prob[l] = cell[l * member->k * member->k];
  }
  for (int64_t f = 0; f < member->factors; f++) {
    const double *flag = member->design + f * decorations;
    const double first = boost_at(member, boost, f * member->n + i);
    const double second = boost_at(member, boost, f * member->n + j);
    const double by_flags[4] = {1, first, second, first * second};
    for (int64_t l = 0; l < decorations; l++) {
      const int64_t back = member->mirror == NULL ? l : member->mirror[l];
      prob[l] *= by_flags[(flag[l] != 0) + 2 * (flag[back] != 0)];
    }
  }
  double total = 0;
  for (int64_t l = 0; l < decorations; l++) {
    total += prob[l];
  }
  return total;
}

/* Returns whether all that it read was valid. */
static bool add_pair(const dg_member *member, const double *boost, double weight,
                     const dg_queries *pairs, int64_t pair, double *scratch, double *sum) {
  const int64_t k = member->k;
  const int32_t a = dg_member_block(member, pairs->i[pair]);
  const int32_t b = dg_member_block(member, pairs->j[pair]);
  if (a < 0 || b < 0) {
    return false;
  }
  const double *prob = member->prob + b * k + a;
  int64_t step = k * k;
  if (member->effects != NULL) {
    weight /= boosted(member, boost, pairs->i[pair], pairs->j[pair], prob, scratch);
    prob = scratch;
    step = 1;
  }
  if (pairs->codes != NULL) {
    const double term = weight * prob[pairs->codes[pair] * step];
    sum[pair] += term;
    return is_probability(term);
  }
  bool valid = true;
  for (int64_t l = 0; l < member->decorations; l++) {
    const double term = weight * prob[l * step];
    sum[l * pairs->size + pair] += term;
    valid &= is_probability(term);
  }
  return valid;
}

dg_status dg_add_member(dg_context *context, const dg_member *member, double weight,
                        const dg_queries *pairs, double *sum) {
  const int64_t stride = member->decorations + CACHE_LINE;
  double *scratch = DG_NEW(context, double, (stride * context->threads));
  if (scratch == NULL) {
    return DG_NO_MEMORY;
  }
  double *boost = NULL;
  if (member->effects != NULL && 2 * pairs->size > member->n) {
    const int64_t effects = (int64_t)member->factors * member->n;
    boost = DG_NEW(context, double, effects);
    if (boost == NULL) {
      return DG_NO_MEMORY;
    }
    for (int64_t at = 0; at < effects; at++) {
      boost[at] = exp(member->effects[at]);
    }
  }
  int32_t damaged = 0;
  DG_OMP(parallel for reduction(| : damaged)
             num_threads(dg_threads_for(context, 2.0 * (double)pairs->size)))
  for (int64_t pair = 0; pair < pairs->size; pair++) {
    damaged |= !add_pair(member, boost, weight, pairs, pair, scratch + dg_thread() * stride, sum);
  }
  return damaged ? DG_DAMAGED : DG_OK;
}
