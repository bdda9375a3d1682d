#include "ranking.h"

#include <stdbool.h>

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

void dg_sort_ranked(dg_ranked *items, int64_t size) {
  make_heap(items, size);
  for (int64_t last = size - 1; last > 0; last--) {
    const dg_ranked entry = items[last];
    items[last] = items[0];
    sift_down(items, last, 0, entry);
  }
}
