#include "encode-weights.h"

#include <string.h>

static void add_faults(dg_faults *total, dg_faults more) {
  total->count += more.count;
  total->first = DG_MIN(total->first, more.first);
}

static const dg_scan no_faults = {{0, INT64_MAX}, {0, INT64_MAX}};

static void scan_tile(const dg_matrix *weights, int64_t top, int64_t left, double relative,
                      double absolute, dg_scan *scan) {
  const int64_t n = weights->n;
  /* The mirror image is copied run by run first, as memory is read fastest in order. */
  double mirror[DG_TILE][DG_TILE + 1];
  const int64_t right = DG_MIN(left + DG_TILE, n);
  for (int64_t i = top; i < DG_MIN(top + DG_TILE, n); i++) {
    for (int64_t j = left; j < right; j++) {
      mirror[j - left][i - top] = dg_matrix_value(weights, i * n + j);
    }
  }
  for (int64_t j = left; j < right; j++) {
    const int64_t bottom = DG_MIN(top + DG_TILE, j);
    for (int64_t i = top; i < bottom; i++) {
      const double upper = dg_matrix_value(weights, j * n + i);
      const double lower = mirror[j - left][i - top];
      const double gap = fabs(upper - lower); /* NaN for two equal infinities */
      if (gap <= absolute || (isnan(upper) && isnan(lower))) {
        continue;
      }
      const dg_faults fault = {1, i * n + j};
      if (isinf(upper) || isinf(lower)) {
        add_faults(&scan->infinite, fault);
      } else if (!(gap <= relative * DG_MAX(fabs(upper), fabs(lower)))) {
        add_faults(&scan->asymmetric, fault);
      }
    }
  }
}

dg_scan dg_scan_weights(const dg_context *context, const dg_matrix *weights, double relative,
                        double absolute) {
  const int64_t n = weights->n;
  dg_scan total = no_faults;
  DG_MATRIX_FOR(context, n, schedule(dynamic))
  for (int64_t left = 0; left < n; left += DG_TILE) {
    dg_scan scan = no_faults;
    for (int64_t top = 0; top <= left; top += DG_TILE) {
      scan_tile(weights, top, left, relative, absolute, &scan);
    }
    DG_OMP(critical) {
      add_faults(&total.infinite, scan.infinite);
      add_faults(&total.asymmetric, scan.asymmetric);
    }
  }
  return total;
}

static inline bool is_edge(double weight) {
  return fabs(weight) > 0;
}

dg_weight_summary dg_summarise_weights(const dg_context *context, const dg_matrix *weights) {
  const int64_t n = weights->n;
  int64_t edges = 0;
  int64_t unobserved = 0;
  double low = INFINITY;
  double high = -INFINITY;
  DG_MATRIX_FOR(context, n, schedule(dynamic, 32) reduction(+ : edges, unobserved)
                reduction(min : low) reduction(max : high))
  for (int64_t j = 1; j < n; j++) {
    for (int64_t i = 0; i < j; i++) {
      const double weight = dg_matrix_value(weights, j * n + i);
      const bool edge = is_edge(weight);
      edges += edge;
      unobserved += isnan(weight) != 0;
      if (edge & ((weight < low) | (weight > high))) {
        low = DG_MIN(low, weight);
        high = DG_MAX(high, weight);
      }
    }
  }
  return (dg_weight_summary){edges, unobserved, low, high};
}

/* Edge e, counted from 1, is taken when floor(e * count / edges) passes the next whole number. */
void dg_sample_weights(const dg_matrix *weights, int64_t edges, int64_t count, double *sample) {
  const int64_t n = weights->n;
  int64_t credit = 0;
  int64_t taken = 0;
  for (int64_t j = 1; j < n; j++) {
    for (int64_t i = 0; i < j && taken < count; i++) {
      const double weight = dg_matrix_value(weights, j * n + i);
      credit += is_edge(weight) * count;
      if (credit >= edges) {
        credit -= edges;
        sample[taken++] = weight;
      }
    }
  }
}

/* How many of `sorted` [count] lie below `value`. Halves the range without a branch, as weights
 * come in no order that a processor can predict. */
static inline int32_t count_below(const double *sorted, int32_t count, double value) {
  int32_t low = 0;
  for (; count > 1; count -= count / 2) {
    low += sorted[low + count / 2 - 1] < value ? count / 2 : 0;
  }
  return low + (count == 1 && sorted[low] < value);
}

int32_t dg_distinct_weights(const dg_matrix *weights, int32_t most, double *distinct) {
  enum { SLOT_BITS = 10 };
  /* Weights already met, by a hash of their bits. It starts full of 0, which is not an edge. */
  uint64_t recent[1 << SLOT_BITS] = {0};
  const int64_t n = weights->n;
  int32_t count = 0;
  for (int64_t j = 1; j < n; j++) {
    for (int64_t i = 0; i < j; i++) {
      const double weight = dg_matrix_value(weights, j * n + i);
      uint64_t bits = 0;
      memcpy(&bits, &weight, sizeof bits);
      uint64_t *slot = recent + ((bits * UINT64_C(0x9E3779B97F4A7C15)) >> (64 - SLOT_BITS));
      if (*slot == bits) {
        continue;
      }
      *slot = bits;
      const int32_t at = count_below(distinct, count, weight);
      if (is_edge(weight) && (at == count || distinct[at] != weight)) {
        if (count == most) {
          return -1;
        }
        memmove(distinct + at + 1, distinct + at, (size_t)(count++ - at) * sizeof(double));
        distinct[at] = weight;
      }
    }
  }
  return count;
}

static inline int32_t bin_of_edge(const dg_bins *bins, double weight) {
  return 1 + count_below(bins->breaks + 1, bins->count - 2, weight);
}

int32_t dg_bin(const dg_bins *bins, double weight) {
  return isnan(weight) ? DG_MISSING : is_edge(weight) * bin_of_edge(bins, weight);
}

void dg_bin_weights(const dg_context *context, const dg_matrix *weights, const dg_bins *bins,
                    uint8_t *codes) {
  const int64_t n = weights->n;
  DG_MATRIX_FOR(context, n, schedule(dynamic, 32))
  for (int64_t j = 0; j < n; j++) {
    const dg_matrix matrix = *weights; /* local copies, which writes to `codes` cannot alias */
    const dg_bins own = *bins;
    for (int64_t i = 0; i < j; i++) {
      const int32_t bin = dg_bin(&own, dg_matrix_value(&matrix, j * n + i));
      codes[j * n + i] = bin == DG_MISSING ? DG_DENSE_UNOBSERVED : (uint8_t)bin;
    }
    codes[j * n + j] = 0;
  }
  dg_mirror(context, n, codes);
}
