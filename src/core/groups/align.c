#include "align.h"

#include "../support/ranking.h"

enum { UNMATCHED = -1 };

typedef struct {
  int32_t *overlap;  /* [k][k] by drawn group and then the reference's; all zero between draws */
  dg_ranked *ranked; /* [n] */
  int32_t *match;    /* [k] by drawn group */
  bool *taken;       /* [k] by the reference's group */
} workspace;

static void align_draw(const dg_alignment *job, const workspace *work, int32_t *label) {
  const int32_t k = job->k;
  int32_t cells = 0;
  for (int32_t i = 0; i < job->n; i++) {
    const int32_t cell = label[i] * k + job->reference[i];
    if (work->overlap[cell]++ == 0) {
      work->ranked[cells++].item = cell;
    }
  }
  for (int32_t place = 0; place < cells; place++) {
    work->ranked[place].key = (float)work->overlap[work->ranked[place].item];
    work->overlap[work->ranked[place].item] = 0;
  }
  dg_sort_ranked(work->ranked, cells);
  for (int32_t r = 0; r < k; r++) {
    work->match[r] = UNMATCHED;
    work->taken[r] = false;
  }
  for (int32_t place = 0; place < cells; place++) {
    const int32_t r = work->ranked[place].item / k;
    const int32_t s = work->ranked[place].item % k;
    if (work->match[r] == UNMATCHED && !work->taken[s]) {
      work->match[r] = s;
      work->taken[s] = true;
    }
  }
  for (int32_t r = 0, s = 0; r < k; r++) {
    while (work->match[r] == UNMATCHED) {
      work->match[r] = work->taken[s] ? UNMATCHED : s;
      s++;
    }
  }
  for (int32_t i = 0; i < job->n; i++) {
    label[i] = work->match[label[i]];
  }
}

dg_status dg_align_draws(dg_context *context, const dg_alignment *job) {
  const workspace work = {DG_NEW(context, int32_t, (int64_t)job->k * job->k),
                          DG_NEW(context, dg_ranked, job->n), DG_NEW(context, int32_t, job->k),
                          DG_NEW(context, bool, job->k)};
  if (!work.overlap || !work.ranked || !work.match || !work.taken) {
    return DG_NO_MEMORY;
  }
  for (int32_t draw = 0; draw < job->draws; draw++) {
    align_draw(job, &work, job->labels + (int64_t)draw * job->n);
    dg_poll(context, 1);
  }
  return DG_OK;
}
