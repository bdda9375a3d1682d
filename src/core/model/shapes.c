/* Splits the block pairs into more shapes than are needed, and then merges the two shapes that
 * cost the least likelihood, again and again, which traces BIC over every smaller number. Before
 * and after the merging, each block pair moves to the shape that explains it best. */
#include "shapes.h"

#include <math.h>
#include <string.h>

#include "../support/lanes.h"
#include "shapes-split.h"

/* The arrays hold as many shapes as the splitting made. */
typedef struct {
  dg_shapes *model;
  double *pooled;    /* [shapes][decorations] */
  double *deviance;  /* [shapes] */
  int32_t *size;     /* [shapes] cells; 0 once the shape is merged into another */
  int32_t *partner;  /* [shapes] the cheapest later shape to merge with, or -1 */
  double *cost;      /* [shapes] of that merger */
  int32_t *absorber; /* [shapes] the earlier shape that it was merged into */
  int32_t *left;     /* [shapes] how many were left after that */
  float *log_prob;   /* [decorations][shapes, padded] */
  int32_t *index;    /* [decorations] 0, 1, 2, ... */
  float *factor;     /* [threads][decorations, and a cache line] */
  int32_t *choice;   /* [cells] */
} workspace;

static double *pooled_of(const workspace *work, int64_t shape) {
  return work->pooled + shape * work->model->decorations;
}

/* Pools the counts of each shape, and returns BIC. */
static double pool_shapes(workspace *work) {
  const dg_shapes *model = work->model;
  const int64_t decorations = model->decorations;
  memset(work->pooled, 0, model->shapes * decorations * sizeof(double));
  memset(work->size, 0, model->shapes * sizeof(int32_t));
  for (int64_t cell = 0; cell < model->cells; cell++) {
    work->size[model->shape[cell]]++;
    for (int64_t l = 0; l < decorations; l++) {
      pooled_of(work, model->shape[cell])[l] += model->counts[cell * decorations + l];
    }
  }
  double bic = 0;
  for (int32_t s = 0; s < model->shapes; s++) {
    work->deviance[s] = dg_deviance(pooled_of(work, s), NULL, model->decorations);
    bic += work->deviance[s] + model->penalty * dg_parameters(model, pooled_of(work, s));
  }
  return bic;
}

/* One step of Lloyd's algorithm under the likelihood. No shape gives up its last cell. */
static void reassign(const dg_context *context, workspace *work) {
  dg_shapes *model = work->model;
  const int64_t decorations = model->decorations;
  const int32_t padded = dg_padded(model->shapes);
  pool_shapes(work);
  for (int32_t s = 0; s < model->shapes; s++) {
    double pairs = 1e-9 * (double)decorations;
    for (int64_t l = 0; l < decorations; l++) {
      pairs += pooled_of(work, s)[l];
    }
    for (int64_t l = 0; l < decorations; l++) {
      work->log_prob[l * padded + s] = (float)log((pooled_of(work, s)[l] + 1e-9) / pairs);
    }
  }
  DG_OMP(parallel for num_threads(dg_threads_for(context, (double)model->cells * model->shapes)))
  for (int32_t cell = 0; cell < model->cells; cell++) {
    float likelihood[DG_MAX_MERGED_SHAPES + DG_PANEL];
    float *factor = work->factor + dg_thread() * (decorations + 2 * (int64_t)DG_PANEL);
    for (int64_t l = 0; l < decorations; l++) {
      factor[l] = (float)model->counts[cell * decorations + l];
    }
    dg_combine_rows(context->wide, work->log_prob, padded, work->index, factor, model->decorations,
                    likelihood);
    work->choice[cell] = dg_highest(likelihood, model->shapes);
  }
  for (int32_t cell = 0; cell < model->cells; cell++) {
    if (work->size[model->shape[cell]] > 1) {
      work->size[model->shape[cell]]--;
      model->shape[cell] = work->choice[cell];
      work->size[model->shape[cell]]++;
    }
  }
  dg_poll(context, 0);
}

/* Many block pairs take fewer steps, as each matters less. */
static double refine(const dg_context *context, workspace *work) {
  const double step_work = (double)work->model->cells * work->model->shapes;
  for (int32_t step = 0; step < (step_work < 1e6 ? 4 : 1); step++) {
    reassign(context, work);
  }
  return pool_shapes(work);
}

static void offer_partner(workspace *work, int32_t s, int32_t later) {
  const double cost =
      dg_deviance(pooled_of(work, s), pooled_of(work, later), work->model->decorations) -
      work->deviance[s] - work->deviance[later];
  if (work->partner[s] < 0 || cost < work->cost[s]) {
    work->partner[s] = later;
    work->cost[s] = cost;
  }
}

static void find_partner(workspace *work, int32_t s) {
  work->partner[s] = -1;
  for (int32_t later = s + 1; later < work->model->shapes; later++) {
    if (work->size[later] > 0) {
      offer_partner(work, s, later);
    }
  }
}

/* Makes the cheapest merger, after which `left` shapes are left. Returns the change in BIC. */
static double merge_cheapest(const dg_context *context, workspace *work, int32_t left) {
  const dg_shapes *model = work->model;
  int32_t kept = 0; /* the first shape is never absorbed, so it always has a partner */
  for (int32_t s = 1; s < model->shapes; s++) {
    if (work->size[s] > 0 && work->partner[s] >= 0 && work->cost[s] < work->cost[kept]) {
      kept = s;
    }
  }
  const int32_t gone = work->partner[kept];
  const double cost = work->cost[kept];
  double *pooled = pooled_of(work, kept);
  const int32_t before = dg_parameters(model, pooled) + dg_parameters(model, pooled_of(work, gone));
  for (int32_t l = 0; l < model->decorations; l++) {
    pooled[l] += pooled_of(work, gone)[l];
  }
  work->deviance[kept] += work->deviance[gone] + cost;
  work->size[gone] = 0;
  work->absorber[gone] = kept;
  work->left[gone] = left;
  for (int32_t s = 0; s < gone; s++) {
    /* A merged shape is seldom a cheaper partner than both of its parts were, so others keep
     * theirs. */
    if (work->size[s] > 0 && (work->partner[s] == gone || work->partner[s] == kept)) {
      find_partner(work, s);
    }
  }
  dg_poll(context, 0);
  return cost + model->penalty * (dg_parameters(model, pooled) - before);
}

/* Keeps the mergers that left at least `shapes`, and numbers the shapes from 0. */
static void cut_tree(workspace *work, int32_t shapes) {
  dg_shapes *model = work->model;
  int32_t *number = work->partner;
  int32_t next = 0;
  for (int32_t s = 0; s < model->shapes; s++) {
    number[s] = work->left[s] >= shapes ? number[work->absorber[s]] : next++;
  }
  for (int32_t cell = 0; cell < model->cells; cell++) {
    model->shape[cell] = number[model->shape[cell]];
  }
  model->shapes = shapes;
}

static dg_status merge_shapes(dg_context *context, dg_shapes *model) {
  const int64_t shapes = model->shapes;
  const int64_t decorations = model->decorations;
  workspace work = {
      .model = model,
      .pooled = DG_NEW(context, double, (shapes * decorations)),
      .deviance = DG_NEW(context, double, shapes),
      .size = DG_NEW(context, int32_t, shapes),
      .partner = DG_NEW(context, int32_t, shapes),
      .cost = DG_NEW(context, double, shapes),
      .absorber = DG_NEW(context, int32_t, shapes),
      .left = DG_NEW(context, int32_t, shapes),
      .log_prob = DG_NEW(context, float, (decorations * dg_padded(model->shapes))),
      .index = DG_NEW(context, int32_t, decorations),
      .factor = DG_NEW(context, float, (decorations + 2 * (int64_t)DG_PANEL) * context->threads),
      .choice = DG_NEW(context, int32_t, model->cells)};
  if (!(work.pooled && work.deviance && work.size && work.partner && work.cost && work.absorber &&
        work.left && work.log_prob && work.index && work.factor && work.choice)) {
    return DG_NO_MEMORY;
  }
  for (int32_t l = 0; l < decorations; l++) {
    work.index[l] = l;
  }
  model->path = model->shapes;
  model->bic[shapes - 1] = refine(context, &work);
  DG_PARALLEL_FOR_WORK(context, 10.0 * model->shapes * model->shapes)
  for (int32_t s = 0; s < model->shapes; s++) {
    find_partner(&work, s);
  }
  int32_t best = model->shapes;
  for (int32_t left = model->shapes - 1; left >= 1; left--) {
    model->bic[left - 1] = model->bic[left] + merge_cheapest(context, &work, left);
    best = model->bic[left - 1] <= model->bic[best - 1] ? left : best;
  }
  cut_tree(&work, model->wanted > 0 ? model->wanted : best);
  model->bic[model->shapes - 1] = refine(context, &work);
  return DG_OK;
}

dg_status dg_find_shapes(dg_context *context, dg_shapes *model) {
  model->path = 0;
  if (model->wanted > DG_MAX_MERGED_SHAPES) {
    return dg_split_shapes(context, model, model->wanted, true);
  }
  const bool fixed = model->wanted > 0;
  const int32_t most = DG_MIN(model->cells, DG_MAX_MERGED_SHAPES);
  const dg_status status =
      dg_split_shapes(context, model, fixed ? DG_MIN(2 * model->wanted + 4, most) : most, fixed);
  return status == DG_OK ? merge_shapes(context, model) : status;
}
