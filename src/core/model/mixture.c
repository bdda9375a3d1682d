#include "mixture.h"

#include <math.h>

enum { CACHE_LINE = 16 };

/* The member's unscaled probabilities at one pair, from boost[factors][n] = exp(effects). Returns
 * their sum. */
static double boosted(const dg_member *member, const double *boost, int64_t i, int64_t j,
                      const double *cell, double *prob) {
  const int64_t decorations = member->decorations;
  for (int64_t l = 0; l < decorations; l++) {
    prob[l] = cell[l * member->k * member->k];
  }
  for (int64_t f = 0; f < member->factors; f++) {
    const double excess = boost[f * member->n + i] * boost[f * member->n + j] - 1;
    for (int64_t l = 0; l < decorations; l++) {
      prob[l] *= 1 + excess * member->design[f * decorations + l];
    }
  }
  double total = 0;
  for (int64_t l = 0; l < decorations; l++) {
    total += prob[l];
  }
  return total;
}

dg_status dg_add_member(dg_context *context, const dg_member *member, double weight,
                        const dg_queries *pairs, double *sum) {
  const int64_t k = member->k;
  const int64_t effects = member->effects == NULL ? 0 : (int64_t)member->factors * member->n;
  const int64_t stride = member->decorations + CACHE_LINE;
  double *boost = DG_NEW(context, double, effects);
  double *scratch = DG_NEW(context, double, (stride * context->threads));
  if (boost == NULL || scratch == NULL) {
    return DG_NO_MEMORY;
  }
  for (int64_t at = 0; at < effects; at++) {
    boost[at] = exp(member->effects[at]);
  }
  DG_OMP(parallel for num_threads(dg_threads_for(context, 2.0 * (double)pairs->size)))
  for (int64_t pair = 0; pair < pairs->size; pair++) {
    const int32_t i = pairs->i[pair];
    const int32_t j = pairs->j[pair];
    const double *prob = member->prob + member->labels[i] * k + member->labels[j];
    int64_t step = k * k;
    double factor = weight;
    if (effects > 0) {
      double *own = scratch + dg_thread() * stride;
      factor /= boosted(member, boost, i, j, prob, own);
      prob = own;
      step = 1;
    }
    if (pairs->codes != NULL) {
      sum[pair] += factor * prob[pairs->codes[pair] * step];
    }
    for (int64_t l = 0; pairs->codes == NULL && l < member->decorations; l++) {
      sum[l * pairs->size + pair] += factor * prob[l * step];
    }
  }
  return DG_OK;
}
