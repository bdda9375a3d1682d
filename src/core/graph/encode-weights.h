/* Dense matrices of weights. Only dg_scan_weights() reads both triangles; the others take pair
 * i < j from [j][i], so asymmetry at rounding level never reaches the codes. */
#ifndef DG_ENCODE_WEIGHTS_H
#define DG_ENCODE_WEIGHTS_H

#include "encode.h"

typedef struct {
  int64_t count;
  int64_t first; /* the lowest i * n + j, with i < j */
} dg_faults;

typedef struct {
  dg_faults infinite;
  dg_faults asymmetric;
} dg_scan;

/* Two weights agree when they differ by at most `absolute`, or `relative` times the larger. */
dg_scan dg_scan_weights(const dg_context *context, const dg_matrix *weights, double relative,
                        double absolute);

typedef struct {
  int64_t edges;
  int64_t unobserved;
  double min, max; /* of the edges; infinite when there is none */
} dg_weight_summary;

dg_weight_summary dg_summarise_weights(const dg_context *context, const dg_matrix *weights);

/* `count` of the matrix's `edges` weights, evenly strided, into `sample`. */
void dg_sample_weights(const dg_matrix *weights, int64_t edges, int64_t count, double *sample);

/* The distinct weights of the edges, ascending, into `distinct` [most]. Returns their number, or
 * -1 as soon as there are more than `most`. */
int32_t dg_distinct_weights(const dg_matrix *weights, int32_t most, double *distinct);

/* Bin b, in 1..count - 1, is (breaks[b - 1], breaks[b]]; the outer bins take all beyond them. */
typedef struct {
  int32_t count;
  const double *breaks; /* [count] ascending */
} dg_bins;

/* 0 for no edge, DG_MISSING for an unobserved pair, else the bin. */
int32_t dg_bin(const dg_bins *bins, double weight);

/* Needs at most DG_DENSE_UNOBSERVED breaks. */
void dg_bin_weights(const dg_context *context, const dg_matrix *weights, const dg_bins *bins,
                    uint8_t *codes);

#endif
