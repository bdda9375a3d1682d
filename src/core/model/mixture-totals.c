/* Iterative proportional fitting: each round multiplies a decoration's scale by its target over its
 * expected total. The fixed point is the maximum likelihood estimate of one intercept for each
 * decoration, with the member as an offset. */
#include "mixture-totals.h"

#include <math.h>

/* Rounds converge slowly only where most probabilities are near 0 or 1, and there the totals are
 * nearly right from the start. */
enum { MOST_ROUNDS = 12 };
static const double close_enough = 0.003;

typedef struct {
  int32_t *block; /* [groups] */
  double *size;   /* [groups] nodes */
  double *share;  /* [groups] of its block's nodes */
  double *boost;  /* [groups][decorations] the mean over the group's nodes */
  double *back;   /* [groups][decorations] the same, of the mirror decoration */
} grouping;

static void add_boosts(const dg_member *member, int64_t node, double *own, double *sum) {
  const int64_t decorations = member->decorations;
  for (int64_t l = 0; l < decorations; l++) {
    own[l] = 1;
  }
  for (int64_t f = 0; member->effects != NULL && f < member->factors; f++) {
    const double boost = exp(member->effects[f * member->n + node]);
    for (int64_t l = 0; l < decorations; l++) {
      own[l] *= member->design[f * decorations + l] != 0 ? boost : 1;
    }
  }
  for (int64_t l = 0; l < decorations; l++) {
    sum[l] += own[l];
  }
}

static dg_status new_grouping(dg_context *context, const dg_member *member, const dg_totals *totals,
                              grouping *groups) {
  const int64_t decorations = member->decorations;
  double *own = DG_NEW(context, double, decorations);
  double *block_size = DG_NEW(context, double, member->k);
  *groups = (grouping){.block = DG_NEW(context, int32_t, totals->groups),
                       .size = DG_NEW(context, double, totals->groups),
                       .share = DG_NEW(context, double, totals->groups),
                       .boost = DG_NEW(context, double, (totals->groups * decorations)),
                       .back = DG_NEW(context, double, (totals->groups * decorations))};
  if (!own || !block_size || !groups->block || !groups->size || !groups->share || !groups->boost ||
      !groups->back) {
    return DG_NO_MEMORY;
  }
  for (int32_t node = 0; node < member->n; node++) {
    const int32_t g = totals->group[node];
    groups->block[g] = dg_member_block(member, node);
    if (groups->block[g] < 0) {
      return DG_DAMAGED;
    }
    groups->size[g]++;
    block_size[groups->block[g]]++;
    add_boosts(member, node, own, groups->boost + g * decorations);
  }
  for (int64_t g = 0; g < totals->groups; g++) {
    double *boost = groups->boost + g * decorations;
    groups->share[g] = groups->size[g] / DG_MAX(block_size[groups->block[g]], 1);
    for (int64_t l = 0; l < decorations; l++) {
      boost[l] /= DG_MAX(groups->size[g], 1);
    }
    for (int64_t l = 0; l < decorations; l++) {
      groups->back[g * decorations + l] = boost[member->mirror == NULL ? l : member->mirror[l]];
    }
  }
  return DG_OK;
}

/* The share of their blocks' pairs that lie between groups g <= h. */
static double pair_share(const grouping *groups, int64_t g, int64_t h) {
  if (groups->block[g] != groups->block[h] || groups->size[h] == 0) {
    return groups->share[g] * groups->share[h];
  }
  const double others = groups->size[h] / groups->share[h] - 1;
  const double partners = g == h ? groups->size[h] - 1 : 2 * groups->size[h];
  return groups->share[g] * partners / DG_MAX(others, 1);
}

static void expect_totals(const dg_member *member, const dg_totals *totals, const grouping *groups,
                          const double *scale, double *restrict prob, double *restrict expected) {
  const int64_t k = member->k;
  const int64_t decorations = member->decorations;
  for (int64_t l = 0; l < decorations; l++) {
    expected[l] = 0;
  }
  for (int64_t h = 0; h < totals->groups; h++) {
    const double *back = groups->back + h * decorations;
    for (int64_t g = 0; g <= h; g++) {
      const int64_t cell = groups->block[h] * k + groups->block[g];
      const double pairs = totals->pairs[cell] * pair_share(groups, g, h);
      if (!(pairs > 0)) {
        continue;
      }
      const double *boost = groups->boost + g * decorations;
      double sum = 0;
      for (int64_t l = 0; l < decorations; l++) {
        prob[l] = scale[l] * member->prob[l * k * k + cell] * boost[l] * back[l];
        sum += prob[l];
      }
      const double factor = pairs / sum;
      for (int64_t l = 0; l < decorations; l++) {
        expected[l] += factor * prob[l];
      }
    }
  }
}

dg_status dg_match_totals(dg_context *context, const dg_member *member, const dg_totals *totals,
                          double *scale) {
  const int32_t decorations = member->decorations;
  double *prob = DG_NEW(context, double, decorations);
  double *expected = DG_NEW(context, double, decorations);
  if (prob == NULL || expected == NULL) {
    return DG_NO_MEMORY;
  }
  grouping groups;
  const dg_status status = new_grouping(context, member, totals, &groups);
  for (int32_t l = 0; l < decorations; l++) {
    scale[l] = 1;
  }
  const int32_t *mirror = totals->oriented ? NULL : member->mirror;
  for (int32_t round = 0; status == DG_OK && round < MOST_ROUNDS; round++) {
    expect_totals(member, totals, &groups, scale, prob, expected);
    double worst = 0;
    for (int32_t l = 0; l < decorations; l++) {
      const double total = (expected[l] + expected[mirror == NULL ? l : mirror[l]]) / 2;
      const double ratio = total > 0 ? totals->target[l] / total : 1;
      scale[l] *= ratio;
      worst = DG_MAX(worst, fabs(ratio - 1));
    }
    dg_poll(context, 0);
    if (worst < close_enough) {
      break;
    }
  }
  return status;
}
