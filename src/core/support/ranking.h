/* Items ordered by a key. Ties go to the lower item, so every order is reproducible. */
#ifndef DG_RANKING_H
#define DG_RANKING_H

#include <float.h>
#include <stdint.h>

typedef struct {
  float key;
  int32_t item;
} dg_ranked;

/* Highest key first. The items must differ. */
void dg_sort_ranked(dg_ranked *items, int64_t size);

/* Keeps the best `room` of the items that it is offered, in no order. Start it at DG_NO_LEADERS. */
typedef struct {
  int32_t size;
  float bar; /* a key must beat this; once there is no room, the items are a heap, worst first */
} dg_leaders;

#define DG_NO_LEADERS ((dg_leaders){0, -FLT_MAX})

/* For dg_offer(), when there is no room. */
void dg_displace(dg_leaders *leaders, dg_ranked *items, dg_ranked entry);

static inline void dg_offer(dg_leaders *leaders, dg_ranked *items, int32_t room, dg_ranked entry) {
  if (entry.key > leaders->bar) {
    if (leaders->size < room) {
      items[leaders->size++] = entry;
    } else {
      dg_displace(leaders, items, entry);
    }
  }
}

/* For dg_collect(): leaves the best `keep` of the items. */
void dg_thin(dg_leaders *leaders, dg_ranked *items, int32_t keep);

/* Like dg_offer(), but quicker for long lists: it keeps at least the best `keep`, in room for twice
 * as many, and thins them only when that is full. */
static inline void dg_collect(dg_leaders *leaders, dg_ranked *items, int32_t keep,
                              dg_ranked entry) {
  if (entry.key > leaders->bar) {
    items[leaders->size++] = entry;
    if (leaders->size == 2 * keep) {
      dg_thin(leaders, items, keep);
    }
  }
}

#endif
