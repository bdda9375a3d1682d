/* The distributions of many pairs' decorations, and of their weights. */
#ifndef DG_HISTOGRAM_H
#define DG_HISTOGRAM_H

#include "../support/context.h"

typedef struct {
  int64_t rows;       /* one per pair */
  int32_t columns;    /* one per decoration */
  const double *prob; /* [columns][rows] */
} dg_table;

/* Where on the line each decoration's probability lies. A piece spreads its share of one column
 * evenly over (lower, upper], or is an atom where lower == upper. Pieces ascend and do not
 * overlap, so a bin that spans zero is two pieces, one on each side of the atom. If `whole`,
 * the ends are whole numbers and a piece spreads its share over lower + 1, ..., upper. */
typedef struct {
  int32_t count;
  bool whole;
  const int32_t *column; /* [count] */
  const double *share;   /* [count] */
  const double *lower;   /* [count] */
  const double *upper;   /* [count] */
} dg_pieces;

/* Each writes one number per row to `result`. The density leaves out the atoms; for whole numbers
 * it is the probability of the nearest one. A quantile is the least weight in the row's support at
 * which the CDF reaches `at`. The mean ignores `at`. */
typedef void (*dg_summary)(const dg_table *table, const dg_pieces *pieces, double at,
                           double *result);
void dg_cdf(const dg_table *table, const dg_pieces *pieces, double at, double *result);
void dg_density(const dg_table *table, const dg_pieces *pieces, double at, double *result);
void dg_quantile(const dg_table *table, const dg_pieces *pieces, double at, double *result);
void dg_mean(const dg_table *table, const dg_pieces *pieces, double at, double *result);

/* The first row that is not a probability vector up to rounding, or -1. */
int64_t dg_first_invalid_row(const dg_table *table);

/* Each row's column, from 0, at which its cumulative probability passes `uniform[row]`. */
void dg_draw_codes(const dg_table *table, const double *uniform, int32_t *codes);

#endif
