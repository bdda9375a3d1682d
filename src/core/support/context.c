#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE /* NOLINT: the C library's own name, for madvise() */
#endif
#include "context.h"

#include <stdlib.h>
#include <time.h>
#ifdef __linux__
#include <sys/mman.h>
#endif
#ifdef _OPENMP
#include <omp.h>
#endif

enum { CACHE_LINE = 64, LARGE_ARRAY = 1 << 16 };

struct dg_allocation {
  dg_allocation *older;
  double bytes;
  void (*finish)(void *memory);
  long double payload[]; /* the type with the strictest alignment in C99 */
};

void dg_prefer_huge_pages(void *memory, size_t bytes) {
#ifdef MADV_HUGEPAGE
  const size_t page = (size_t)1 << 21U;
  const size_t skipped = (page - (uintptr_t)memory % page) % page;
  if (bytes >= skipped + page) {
    (void)madvise((char *)memory + skipped, (bytes - skipped) / page * page, MADV_HUGEPAGE);
  }
#else
  (void)memory, (void)bytes;
#endif
}

void *dg_alloc(dg_context *context, int64_t count, size_t size) {
  const double bytes = (double)count * (double)size;
  if (count < 0 || bytes > context->bytes_left || bytes > (double)(SIZE_MAX / 2)) {
    return NULL;
  }
  /* A large array starts on a cache line, so that a row of 16 floats is one line and not two. */
  const size_t slack = bytes >= LARGE_ARRAY ? CACHE_LINE : 0;
  dg_allocation *allocation = calloc(1, sizeof(dg_allocation) + (size_t)count * size + slack);
  if (allocation == NULL) {
    return NULL;
  }
  dg_prefer_huge_pages(allocation, (size_t)count * size);
  allocation->older = context->newest;
  allocation->bytes = bytes;
  context->newest = allocation;
  context->bytes_left -= bytes;
  char *memory = (char *)allocation->payload;
  return slack > 0 ? memory + slack - (uintptr_t)memory % CACHE_LINE : memory;
}

void dg_on_release(dg_context *context, void (*finish)(void *memory)) {
  context->newest->finish = finish;
}

void dg_release(dg_context *context, const dg_allocation *mark) {
  while (context->newest != mark) {
    dg_allocation *allocation = context->newest;
    context->newest = allocation->older;
    context->bytes_left += allocation->bytes;
    if (allocation->finish != NULL) {
      allocation->finish(allocation->payload);
    }
    free(allocation);
  }
}

void dg_poll(const dg_context *context, double done) {
  if (context->poll != NULL) {
    context->poll(context->poll_data, done);
  }
}

int32_t dg_thread(void) {
#ifdef _OPENMP
  return omp_get_thread_num();
#else
  return 0;
#endif
}

double dg_seconds(void) {
#ifdef _OPENMP
  return omp_get_wtime();
#else
  return (double)clock() / CLOCKS_PER_SEC;
#endif
}

bool dg_cpu_is_wide(void) {
#ifdef DG_HAVE_WIDE
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("popcnt");
#else
  return false;
#endif
}
