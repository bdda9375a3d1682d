/* A number for each node, 0 at first. A look-up of a few pairs cannot afford to clear one for every
 * node, so it keeps those of the nodes that it meets in a hash table. */
#ifndef DG_LINK_SUMS_H
#define DG_LINK_SUMS_H

#include <string.h>

#include "../support/context.h"

typedef struct {
  double *value; /* [n], or [2^bits] in a hash table */
  int32_t *key;  /* [2^bits] each place's node + 1, or 0; NULL without a hash table */
  int32_t bits;
} dg_sums;

/* For `rounds` uses, each of which meets at most `met` of the `n` nodes. */
static inline bool dg_new_sums(dg_context *context, int32_t n, int64_t rounds, int32_t met,
                               dg_sums *sums) {
  *sums = (dg_sums){.bits = 1};
  while (INT64_C(1) << sums->bits < 2 * (int64_t)met) {
    sums->bits++;
  }
  const int64_t places = INT64_C(1) << sums->bits;
  const bool hashed = rounds < n / places;
  sums->key = hashed ? DG_NEW(context, int32_t, places) : NULL;
  sums->value = DG_NEW(context, double, hashed ? places : n);
  return sums->value != NULL && (sums->key != NULL || !hashed);
}

/* Call it before each use, with all numbers back at 0. */
static inline void dg_begin_round(dg_sums sums) {
  if (sums.key != NULL) {
    memset(sums.key, 0, sizeof(int32_t) << sums.bits);
  }
}

static inline double *dg_sum_of(dg_sums sums, int32_t node) {
  if (__builtin_expect(sums.key == NULL, 1)) {
    return sums.value + node;
  }
  uint32_t place = ((uint32_t)node * UINT32_C(0x9E3779B1)) >> (32 - sums.bits);
  while (sums.key[place] != 0 && sums.key[place] != node + 1) {
    place = (place + 1) & ((UINT32_C(1) << sums.bits) - 1);
  }
  sums.key[place] = node + 1;
  return sums.value + place;
}

#endif
