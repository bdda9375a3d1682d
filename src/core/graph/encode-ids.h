/* Numbering of distinct things: the ids of nodes, and the sets of layers that pairs have. */
#ifndef DG_ENCODE_IDS_H
#define DG_ENCODE_IDS_H

#include "../support/context.h"

/* A column of ids, which are the same when their bits are. One of the first three is not NULL. */
typedef struct {
  const int32_t *integers;
  const double *reals;
  const void *const *addresses;
  int64_t size;
  int32_t *number; /* [size] to be written: the id's place among the distinct ones, from 1 */
} dg_ids;

typedef struct {
  int32_t count;  /* above `most` if the numbering was given up, and then a lower bound */
  int64_t *place; /* [count] where each occurs, with the columns put end to end */
} dg_distinct;

/* Numbers the ids of `count` columns of one type together. */
dg_status dg_number_ids(dg_context *context, const dg_ids *columns, int32_t count, int32_t most,
                        dg_distinct *distinct);

/* Item p is the next size[p] of the `cells` positive `members`; a negative size is copied. Items of
 * the same members in the same order get the same `number` [items]. The places are of items. */
dg_status dg_number_sets(dg_context *context, int32_t items, const int32_t *size, int64_t cells,
                         const int32_t *members, int32_t most, int32_t *number,
                         dg_distinct *distinct);

#endif
