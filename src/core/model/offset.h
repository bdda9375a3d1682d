/* The distributions of weights that are each pair's own shift and scale of a shared law. */
#ifndef DG_OFFSET_H
#define DG_OFFSET_H

#include "histogram.h"

/* One pair. Column 0 is no edge, which stays an atom at zero. Any other piece's number r stands for
 * the weight shift + scale * r, which if `whole` is rounded away from zero. */
typedef struct {
  const dg_pieces *pieces;
  const double *prob; /* of column c at [c * stride] */
  int64_t stride;
  double shift;
  double scale; /* positive */
  bool whole;
} dg_offset_law;

/* As dg_summary, for that pair. */
typedef double (*dg_offset_summary)(const dg_offset_law *law, double at);
double dg_offset_cdf(const dg_offset_law *law, double at);
double dg_offset_density(const dg_offset_law *law, double at);
double dg_offset_quantile(const dg_offset_law *law, double at);
double dg_offset_mean(const dg_offset_law *law, double at);

#endif
