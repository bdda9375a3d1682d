#include "ranking.h"

#include <string.h>

#include "context.h"

static inline bool is_worse(dg_ranked first, dg_ranked second) {
  return (first.key < second.key) | ((first.key == second.key) & (first.item > second.item));
}

static inline void sift_down(dg_ranked *heap, int64_t size, int64_t place, dg_ranked entry) {
  for (int64_t child = 2 * place + 1; child < size; child = 2 * place + 1) {
    if (child + 1 < size) {
      child += is_worse(heap[child + 1], heap[child]);
    }
    if (!is_worse(heap[child], entry)) {
      break;
    }
    heap[place] = heap[child];
    place = child;
  }
  heap[place] = entry;
}

static void make_heap(dg_ranked *items, int64_t size) {
  for (int64_t place = size / 2 - 1; place >= 0; place--) {
    sift_down(items, size, place, items[place]);
  }
}

void dg_displace(dg_leaders *leaders, dg_ranked *items, dg_ranked entry) {
  if (leaders->bar == -FLT_MAX) {
    make_heap(items, leaders->size);
  }
  if (is_worse(items[0], entry)) {
    sift_down(items, leaders->size, 0, entry);
  }
  leaders->bar = items[0].key;
}

/* Quickselect, with pivots at scattered places so that sorted input is no worse than any other. */
void dg_thin(dg_leaders *leaders, dg_ranked *items, int32_t keep) {
  int32_t first = 0;
  int32_t last = leaders->size - 1;
  for (uint32_t lot = 0x9e3779b1U; first < last; lot += 0x9e3779b1U) {
    const int32_t place = first + (int32_t)(((uint64_t)lot * (uint64_t)(last - first + 1)) >> 32U);
    const dg_ranked pivot = items[place];
    items[place] = items[last];
    int32_t better = first;
    for (int32_t at = first; at < last; at++) {
      const dg_ranked entry = items[at];
      items[at] = items[better];
      items[better] = entry;
      better += is_worse(pivot, entry);
    }
    items[last] = items[better];
    items[better] = pivot;
    first = better <= keep - 1 ? better + (better < keep - 1) : first;
    last = better >= keep - 1 ? better - (better > keep - 1) : last;
  }
  *leaders = (dg_leaders){keep, items[keep - 1].key};
}

/* Up to this length, a list is sorted by counting each item's betters. That has no branch to
 * mispredict, and is quicker than a heap. */
enum { SHORT_LIST = 64 };

/* An integer that ascends with the key, and gives even NaN a place. */
static inline int32_t level_of(float key) {
  int32_t bits = 0;
  memcpy(&bits, &key, sizeof bits);
  return bits < 0 ? -(bits & INT32_MAX) : bits;
}

static void sort_by_counting(dg_ranked *items, int32_t size) {
  float key[SHORT_LIST];
  int32_t level[SHORT_LIST];
  int32_t item[SHORT_LIST];
  for (int32_t at = 0; at < size; at++) {
    key[at] = items[at].key;
    level[at] = level_of(key[at]);
    item[at] = items[at].item;
  }
  for (int32_t at = 0; at < size; at++) {
    int32_t place = 0;
    DG_OMP(simd reduction(+ : place))
    for (int32_t other = 0; other < size; other++) {
      place +=
          (level[at] < level[other]) | ((level[at] == level[other]) & (item[at] > item[other]));
    }
    items[place] = (dg_ranked){key[at], item[at]};
  }
}

void dg_sort_ranked(dg_ranked *items, int64_t size) {
  if (size <= SHORT_LIST) {
    sort_by_counting(items, (int32_t)size);
    return;
  }
  make_heap(items, size);
  for (int64_t last = size - 1; last > 0; last--) {
    const dg_ranked entry = items[last];
    items[last] = items[0];
    sift_down(items, last, 0, entry);
  }
}
