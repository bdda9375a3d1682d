#include "ranking.h"

#include <float.h>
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

void dg_replace_worst(dg_ranked *heap, int64_t size, dg_ranked entry) {
  sift_down(heap, size, 0, entry);
}

void dg_clear_heap(dg_ranked *heap, int64_t size) {
  for (int64_t place = 0; place < size; place++) {
    heap[place] = (dg_ranked){-FLT_MAX, -1};
  }
}

void dg_sort_heap(dg_ranked *heap, int64_t size) {
  for (int64_t last = size - 1; last > 0; last--) {
    const dg_ranked entry = heap[last];
    heap[last] = heap[0];
    sift_down(heap, last, 0, entry);
  }
}

void dg_sort_ranked(dg_ranked *items, int64_t size) {
  for (int64_t place = size / 2 - 1; place >= 0; place--) {
    sift_down(items, size, place, items[place]);
  }
  dg_sort_heap(items, size);
}
