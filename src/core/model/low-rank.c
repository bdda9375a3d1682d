#include "low-rank.h"

#include <math.h>
#include <string.h>

/* For each node at this end of the arcs, the two sums of its regression on the other end. */
static void sum_arcs(const dg_valued_arcs *arcs, const dg_axis *axis, int32_t end, double *cross,
                     double *information) {
  memset(cross, 0, (size_t)arcs->nodes * sizeof *cross);
  memset(information, 0, (size_t)arcs->nodes * sizeof *information);
  for (int64_t arc = 0; arc < arcs->count; arc++) {
    const int32_t own = arcs->end[end][arc];
    const int32_t other = arcs->end[1 - end][arc];
    cross[own] += arcs->value[arc] * axis->mean[1 - end][other];
    information[own] += axis->square[1 - end][other];
  }
}

/* The mean square of the nodes that have arcs, which is the likeliest variance of their prior. */
static double prior_variance(const double *square, int32_t nodes) {
  double total = 0;
  int32_t count = 0;
  for (int32_t node = 0; node < nodes; node++) {
    total += square[node];
    count += square[node] > 0;
  }
  return count > 0 ? total / count : 1;
}

/* The factors are scaled to a mean square of 1. */
static void power_step(const double *cross, int32_t nodes, double *mean, double *square) {
  for (int32_t node = 0; node < nodes; node++) {
    square[node] = cross[node] * cross[node];
  }
  const double variance = prior_variance(square, nodes);
  for (int32_t node = 0; node < nodes; node++) {
    mean[node] = cross[node] / sqrt(variance);
    square[node] /= variance;
  }
}

dg_status dg_refine_axis(dg_context *context, const dg_valued_arcs *arcs, double noise,
                         int32_t powers, int32_t sweeps, dg_axis *axis) {
  double *cross = DG_NEW(context, double, arcs->nodes);
  double *information = DG_NEW(context, double, arcs->nodes);
  if (cross == NULL || information == NULL) {
    return DG_NO_MEMORY;
  }
  for (int32_t step = 0; step < 2 * (powers + sweeps); step++) {
    const int32_t end = step % 2;
    double *mean = axis->mean[end];
    double *square = axis->square[end];
    sum_arcs(arcs, axis, end, cross, information);
    if (step < 2 * powers) {
      power_step(cross, arcs->nodes, mean, square);
      continue;
    }
    const double ridge = noise / prior_variance(square, arcs->nodes);
    for (int32_t node = 0; node < arcs->nodes; node++) {
      const double precision = information[node] + ridge;
      mean[node] = cross[node] / precision;
      square[node] = information[node] > 0 ? mean[node] * mean[node] + noise / precision : 0;
    }
  }
  return DG_OK;
}
