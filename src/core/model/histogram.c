#include "histogram.h"

#include <math.h>

static void fill(const dg_table *table, double value, double *result) {
  for (int64_t row = 0; row < table->rows; row++) {
    result[row] = value;
  }
}

/* The CDF, the density and the mean are each a weighted sum of the pieces' probabilities. */
static void add_piece(const dg_table *table, const dg_pieces *pieces, int32_t piece, double factor,
                      double *result) {
  const double *prob = table->prob + pieces->column[piece] * table->rows;
  const double scale = factor * pieces->share[piece];
  DG_SIMD
  for (int64_t row = 0; row < table->rows; row++) {
    result[row] += scale * prob[row];
  }
}

void dg_cdf(const dg_table *table, const dg_pieces *pieces, double at, double *result) {
  if (pieces->whole) {
    at = floor(at);
  }
  if (at >= pieces->upper[pieces->count - 1]) {
    fill(table, 1, result);
    return;
  }
  fill(table, 0, result);
  for (int32_t piece = 0; piece < pieces->count && pieces->lower[piece] <= at; piece++) {
    const double lower = pieces->lower[piece];
    const double upper = pieces->upper[piece];
    add_piece(table, pieces, piece, at >= upper ? 1 : (at - lower) / (upper - lower), result);
  }
  for (int64_t row = 0; row < table->rows; row++) {
    result[row] = DG_MIN(result[row], 1);
  }
}

/* Taking the first piece whose closure holds `at` makes every bin but the first open on the left.
 */
void dg_density(const dg_table *table, const dg_pieces *pieces, double at, double *result) {
  if (pieces->whole) {
    at = floor(at + 0.5) - 0.5;
  }
  fill(table, 0, result);
  for (int32_t piece = 0; piece < pieces->count; piece++) {
    const double lower = pieces->lower[piece];
    const double upper = pieces->upper[piece];
    if (lower < upper && lower <= at && at <= upper) {
      add_piece(table, pieces, piece, 1 / (upper - lower), result);
      return;
    }
  }
}

void dg_mean(const dg_table *table, const dg_pieces *pieces, double at, double *result) {
  (void)at;
  fill(table, 0, result);
  for (int32_t piece = 0; piece < pieces->count; piece++) {
    const double upper = pieces->upper[piece];
    const double lower = DG_MIN(pieces->lower[piece] + pieces->whole, upper);
    add_piece(table, pieces, piece, lower / 2 + upper / 2, result);
  }
}

static double row_quantile(const dg_table *table, const dg_pieces *pieces, int64_t row, double at) {
  /* Without the slack, rounding in the running sum could carry a level across an empty bin. */
  const double level = at * (1 - 1e-14);
  double below = 0;
  double reached = NAN;
  for (int32_t piece = 0; piece < pieces->count; piece++) {
    const double mass =
        pieces->share[piece] * table->prob[pieces->column[piece] * table->rows + row];
    if (mass <= 0) {
      continue;
    }
    reached = pieces->upper[piece];
    if (at < 1 && below + mass >= level) {
      const double lower = pieces->lower[piece];
      const double step = ((pieces->whole ? level : at) - below) / mass * (reached - lower);
      return DG_MIN(lower + (pieces->whole ? DG_MAX(ceil(step), 1) : step), reached);
    }
    below += mass;
  }
  return reached;
}

void dg_quantile(const dg_table *table, const dg_pieces *pieces, double at, double *result) {
  for (int64_t row = 0; row < table->rows; row++) {
    result[row] = row_quantile(table, pieces, row, at);
  }
}

int64_t dg_first_invalid_row(const dg_table *table) {
  for (int64_t row = 0; row < table->rows; row++) {
    double total = 0;
    bool valid = true;
    for (int32_t column = 0; column < table->columns; column++) {
      const double prob = table->prob[column * table->rows + row];
      valid &= prob >= -1e-12;
      total += prob;
    }
    if (!valid || fabs(total - 1) > 1e-6) {
      return row;
    }
  }
  return -1;
}

/* Counting the partial sums that are passed needs no branch, which random draws would mispredict.
 * Scaling by the row's own total keeps rounding from drawing a last column of probability 0. */
void dg_draw_codes(const dg_table *table, const double *uniform, int32_t *codes) {
  for (int64_t row = 0; row < table->rows; row++) {
    double total = 0;
    for (int32_t column = 0; column < table->columns; column++) {
      total += table->prob[column * table->rows + row];
    }
    const double level = uniform[row] * total;
    double below = 0;
    int32_t code = 0;
    for (int32_t column = 0; column < table->columns - 1; column++) {
      below += table->prob[column * table->rows + row];
      code += below <= level;
    }
    codes[row] = code;
  }
}
