/* What every long computation is given: threads, memory, and a way to be interrupted. */
#ifndef DG_CONTEXT_H
#define DG_CONTEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum { DG_OK = 0, DG_NO_MEMORY, DG_DAMAGED, DG_METIS_FAILED, DG_PROCESS_LOST } dg_status;

typedef struct dg_allocation dg_allocation;

typedef struct {
  int32_t threads;
  bool wide;             /* run the DG_WIDE copies of the kernels */
  double bytes_left;     /* dg_alloc() fails once this is spent */
  dg_allocation *newest; /* the context owns all working memory, as a stack */
  /* Called between parallel regions with the share of the work that is done. It need not return:
   * the context's owner then frees everything with dg_release(context, NULL). */
  void (*poll)(void *data, double done);
  void *poll_data;
} dg_context;

/* Zeroed memory for `count` items, or NULL. Never call it inside a parallel region. */
void *dg_alloc(dg_context *context, int64_t count, size_t size);
#define DG_NEW(context, type, count) ((type *)dg_alloc(context, count, sizeof(type)))

/* Look-ups all over a large array spend much of their time translating addresses, which pages of
 * 2 MB save. Call it before the memory is written. It is only advice, and may do nothing. */
void dg_prefer_huge_pages(void *memory, size_t bytes);

/* Has `finish` called on the newest allocation, which must be a small one, before it is freed. */
void dg_on_release(dg_context *context, void (*finish)(void *memory));

/* Frees all that was allocated since `context->newest` was `mark`. */
void dg_release(dg_context *context, const dg_allocation *mark);

void dg_poll(const dg_context *context, double done);

/* The calling thread's number, below `context->threads`. */
int32_t dg_thread(void);

/* A clock, for when to poll. No result may depend on it. */
double dg_seconds(void);

bool dg_cpu_is_wide(void);

#define DG_PRAGMA(text) _Pragma(#text)
#ifdef _OPENMP
#define DG_OMP(clauses) DG_PRAGMA(omp clauses)
#else
#define DG_OMP(clauses)
#endif
#define DG_SIMD DG_OMP(simd)
/* The cast keeps `context` in use in a build without OpenMP. */
#define DG_PARALLEL_FOR_WITH(context, clauses)                                                     \
  (void)(context);                                                                                 \
  DG_OMP(parallel for clauses num_threads((context)->threads))
#define DG_PARALLEL_FOR(context) DG_PARALLEL_FOR_WITH(context, schedule(dynamic))

/* The threads for a loop of about `work` nanoseconds. Waking a thread costs more than a short loop
 * saves, and far more on a busy machine. */
static inline int32_t dg_threads_for(const dg_context *context, double work) {
  return work < 2e5 ? 1 : context->threads;
}
/* The same as a clause of DG_PARALLEL_FOR_WITH(). */
#define DG_IF_WORK(context, work) if (dg_threads_for(context, work) > 1)
#define DG_PARALLEL_FOR_WORK(context, work)                                                        \
  (void)(context);                                                                                 \
  DG_OMP(parallel for schedule(dynamic) num_threads(dg_threads_for(context, work)))

/* A kernel is written once, as a DG_INLINE function, and compiled twice: as it stands, and inside
 * a DG_WIDE wrapper. The wrapper allows no fused multiply-add, so both copies round alike.
 *
 * Windows has no wide copies. GCC cannot align its stack for AVX2 registers (GCC bug 54412), and
 * then writes moves that fault, or itself crashes on these kernels. */
#define DG_INLINE static inline __attribute__((always_inline))
#if defined(__x86_64__) && !defined(_WIN32)
#define DG_HAVE_WIDE
#define DG_WIDE __attribute__((target("avx2,popcnt")))
#else
#define DG_WIDE
#endif

enum {
  DG_APART = 32, /* the spare numbers that keep two threads' scratch off one cache line */
  DG_AHEAD = 4   /* the rows that are being fetched from memory while one is worked on */
};

#define DG_MIN(a, b) ((a) < (b) ? (a) : (b))
#define DG_MAX(a, b) ((a) > (b) ? (a) : (b))

#endif
