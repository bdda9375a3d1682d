/* The statistics of a comparison, in every draw of the signs. */
#ifndef DG_STATISTICS_H
#define DG_STATISTICS_H

#include "signs.h"

/* Each column of `sums` is a standardised change, z, at a place such as a node. */
typedef struct {
  dg_sums sums;
  int32_t places;
  const int32_t *place;  /* [columns], with each place's columns together */
  const double *reached; /* [places] the |z| to count from */
} dg_changes;

/* Gives each draw's sum of z^2 and its largest |z|, and for each place the number of draws in which
 * one of its columns gets to `reached`. */
dg_status dg_scan_changes(dg_context *context, const dg_signs *signs, const dg_changes *changes,
                          double *squares, double *largest, int32_t *reaching);

/* A symmetric matrix, whose entries [i, j] and [j, i] are each a column of `sums`. */
typedef struct {
  dg_sums sums;
  int32_t size;
  const int32_t *i; /* [columns] */
  const int32_t *j;
} dg_difference;

/* Gives each draw's spectral norm, as far as `steps` of the power method find it. */
dg_status dg_spectral_norms(dg_context *context, const dg_signs *signs,
                            const dg_difference *difference, int32_t steps, double *norms);

#endif
