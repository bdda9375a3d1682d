/* METIS divides by zero for one part, reads beyond empty edge arrays, prints or corrupts memory
 * when parts are tiny, and returns unequal and empty parts. So it is asked only for parts of a safe
 * size, on a graph that is symmetric by construction, and the sizes are repaired afterwards. */
#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200112L /* NOLINT: the standard's own name, for sigprocmask() */
#endif
#include "metis.h"

#ifdef DG_HAVE_METIS
#include <math.h>
#include <metis.h>
#include <signal.h>

#include "../support/process.h"
#include "balance.h"

enum { SMALLEST_PART = 12, METIS_WORDS_PER_ENTRY = 8 };

/* METIS never polls, so a long call runs in a process that can be ended. This many nodes and edges,
 * counted once for each halving of the parts, take it up to about half a second. */
static const double LONG_CALL = 1.5e6;

/* METIS catches SIGTERM, which it also raises for options that it does not know, and returns
 * METIS_ERROR. Our options are valid, so that status means that the process was told to stop. METIS
 * has put the earlier handler back, but jumping out of its own may have left the signal blocked. */
static void resume_termination(void) {
#ifndef _WIN32
  sigset_t terminate;
  sigemptyset(&terminate);
  sigaddset(&terminate, SIGTERM);
  sigprocmask(SIG_UNBLOCK, &terminate, NULL);
#endif
  (void)raise(SIGTERM);
}

static idx_t *copy_indices(dg_context *context, const int32_t *values, int64_t size) {
  idx_t *copy = DG_NEW(context, idx_t, size + 1);
  for (int64_t place = 0; copy != NULL && place < size; place++) {
    copy[place] = values[place];
  }
  return copy;
}

typedef struct {
  idx_t n, parts, seed;
  idx_t *start, *node;
  idx_t *found; /* [n + 1] each node's part, and then METIS's status */
} cutting;

/* Recursive bisection keeps its balance on any graph; the k-way method is quicker on large ones. */
static void call_metis(void *data) {
  cutting job = *(const cutting *)data;
  idx_t options[METIS_NOPTIONS];
  METIS_SetDefaultOptions(options);
  options[METIS_OPTION_SEED] = job.seed;
  idx_t constraints = 1;
  idx_t cut = 0;
  const bool large = job.n > 5000 && job.n / job.parts >= 100;
  const int status = (large ? METIS_PartGraphKway : METIS_PartGraphRecursive)(
      &job.n, &constraints, job.start, job.node, NULL, NULL, NULL, &job.parts, NULL, NULL, options,
      &cut, job.found);
  if (status == METIS_ERROR) {
    resume_termination();
  }
  job.found[job.n] = status;
}

static dg_status partition(dg_context *context, const dg_edges *edges, idx_t parts, int32_t seed,
                           int32_t *part) {
  const idx_t n = edges->nodes.size;
  const int32_t entries = edges->start[n];
  if (parts < 2 || entries == 0) {
    return DG_OK;
  }
  cutting job = {.n = n, .parts = parts, .seed = seed, .found = DG_NEW(context, idx_t, n + 1)};
  job.start = copy_indices(context, edges->start, n + 1);
  job.node = copy_indices(context, edges->node, entries);
  const double bytes = ((double)entries + (double)n) * METIS_WORDS_PER_ENTRY * sizeof(idx_t);
  if (!(job.start && job.node && job.found) || entries > INT32_MAX / 2 ||
      bytes > context->bytes_left) {
    return DG_NO_MEMORY;
  }
  if (((double)n + entries / 2.0) * log2((double)parts) < LONG_CALL) {
    call_metis(&job);
  } else {
    const dg_status ran =
        dg_run_apart(context, call_metis, &job, job.found, (n + 1) * sizeof(idx_t));
    if (ran != DG_OK) {
      return ran;
    }
  }
  for (int32_t i = 0; i < n; i++) {
    part[i] = (int32_t)job.found[i];
  }
  const idx_t status = job.found[n];
  return status == METIS_OK ? DG_OK : status == METIS_ERROR_MEMORY ? DG_NO_MEMORY : DG_METIS_FAILED;
}

dg_status dg_metis_start(dg_context *context, const dg_graph *graph, const int32_t *linked,
                         dg_sides blocks, int32_t seed, int32_t *labels) {
  dg_edges edges;
  int32_t *part = DG_NEW(context, int32_t, graph->n);
  if (part == NULL || !dg_new_edges(context, graph, linked, false, &edges)) {
    return DG_NO_MEMORY;
  }
  const int32_t parts = DG_MAX(DG_MIN(dg_smaller_side(blocks), graph->n / SMALLEST_PART), 1);
  const dg_status status = partition(context, &edges, parts, seed, part);
  return status == DG_OK ? dg_balance(context, &edges, part, parts, blocks, labels) : status;
}

#else

dg_status dg_metis_start(dg_context *context, const dg_graph *graph, const int32_t *linked,
                         dg_sides blocks, int32_t seed, int32_t *labels) {
  (void)context, (void)graph, (void)linked, (void)blocks, (void)seed, (void)labels;
  return DG_METIS_FAILED;
}

#endif
