#include "offset.h"

#include <math.h>

typedef struct {
  double mass;
  double lower;
  double upper;
} span;

/* A piece on the scale of the weights. That of no edge has no mass here. */
static span moved_piece(const dg_offset_law *law, int32_t piece) {
  const dg_pieces *pieces = law->pieces;
  const int32_t column = pieces->column[piece];
  const span moved = {column == 0 ? 0 : pieces->share[piece] * law->prob[column * law->stride],
                      law->shift + law->scale * pieces->lower[piece],
                      law->shift + law->scale * pieces->upper[piece]};
  return moved;
}

static double away_from_zero(double x) {
  return copysign(ceil(fabs(x)), x);
}

/* The probability of an edge whose weight, before rounding, is at most `at`. */
static double edges_below(const dg_offset_law *law, double at) {
  double below = 0;
  for (int32_t piece = 0; piece < law->pieces->count; piece++) {
    const span own = moved_piece(law, piece);
    if (own.lower > at) {
      break;
    }
    below += own.mass * (at >= own.upper ? 1 : (at - own.lower) / (own.upper - own.lower));
  }
  return below;
}

double dg_offset_cdf(const dg_offset_law *law, double at) {
  const double below = edges_below(law, law->whole ? floor(at) + (at < 0) : at);
  return DG_MIN(below + (at >= 0) * law->prob[0], 1);
}

double dg_offset_density(const dg_offset_law *law, double at) {
  if (law->whole) {
    const double count = floor(at + 0.5);
    return edges_below(law, count + (count < 0)) - edges_below(law, count - (count > 0));
  }
  for (int32_t piece = 0; piece < law->pieces->count; piece++) {
    const span own = moved_piece(law, piece);
    if (own.lower < own.upper && own.lower <= at && at <= own.upper) {
      return own.mass / (own.upper - own.lower);
    }
  }
  return 0;
}

/* The integral from 0 to x of what rounding adds. */
static double rounding_integral(double x) {
  const double units = floor(fabs(x));
  const double rest = fabs(x) - units;
  return units / 2 + rest * (1 - rest / 2);
}

static double span_mean(span own, bool whole) {
  const double middle = own.lower / 2 + own.upper / 2;
  if (!whole) {
    return middle;
  }
  if (ceil(own.upper) - floor(own.lower) <= 1) {
    return away_from_zero(middle);
  }
  const double added = rounding_integral(own.upper) - rounding_integral(own.lower);
  return middle + added / (own.upper - own.lower);
}

double dg_offset_mean(const dg_offset_law *law, double at) {
  (void)at;
  double mean = 0;
  for (int32_t piece = 0; piece < law->pieces->count; piece++) {
    const span own = moved_piece(law, piece);
    mean += own.mass * span_mean(own, law->whole);
  }
  return mean;
}

double dg_offset_quantile(const dg_offset_law *law, double at) {
  /* Without the slack, rounding in the running sum could carry a level across an empty bin. */
  double level = at * (1 - 1e-14);
  const double negative = edges_below(law, 0);
  if (law->prob[0] > 0 && (level > negative || negative == 0)) {
    if (level <= negative + law->prob[0]) {
      return 0;
    }
    level -= law->prob[0];
  }
  double reached = 0;
  for (int32_t piece = 0; piece < law->pieces->count; piece++) {
    const span own = moved_piece(law, piece);
    if (own.mass <= 0) {
      continue;
    }
    if (at < 1 && level <= own.mass) {
      reached = own.lower + level / own.mass * (own.upper - own.lower);
      break;
    }
    reached = own.upper;
    level -= own.mass;
  }
  return law->whole ? away_from_zero(reached) : reached;
}
