/* Items ordered by a key. Ties go to the lower item, so every order is reproducible. */
#ifndef DG_RANKING_H
#define DG_RANKING_H

#include <stdint.h>

typedef struct {
  float key;
  int32_t item;
} dg_ranked;

/* Highest key first. */
void dg_sort_ranked(dg_ranked *items, int64_t size);

/* A heap keeps the `size` best items that it was offered, with the worst of them first. This puts
 * `entry` in the place of that one. */
void dg_replace_worst(dg_ranked *heap, int64_t size, dg_ranked entry);

/* Fills a heap with places that any item beats. Their item is -1. */
void dg_clear_heap(dg_ranked *heap, int64_t size);

/* Highest key first, for items that form a heap. */
void dg_sort_heap(dg_ranked *heap, int64_t size);

#endif
