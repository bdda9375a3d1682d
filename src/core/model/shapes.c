/* Splits the block pairs into more shapes than are needed, and then merges the two shapes that
 * cost the least likelihood, again and again. Every few mergers, each block pair moves to the shape
 * that explains it best. That makes one chain of clusterings, with one of each size. A given number
 * of shapes takes its clustering from the same chain, so the BIC that is traced along the chain is
 * the BIC of the fit with that number. */
#include "shapes.h"

#include <math.h>
#include <string.h>

#include "../support/lanes.h"
#include "shapes-split.h"

/* The arrays hold as many shapes as the splitting made. */
typedef struct {
  const dg_shapes *model;
  int32_t shapes;    /* at the start of the current run of mergers */
  int32_t *shape;    /* [cells] at that time */
  double *pooled;    /* [shapes][decorations] */
  double *deviance;  /* [shapes] */
  int32_t *size;     /* [shapes] cells; 0 once the shape is merged into another */
  bool *symmetric;   /* [shapes] */
  int32_t *partner;  /* [shapes] the cheapest later shape to merge with, or -1 */
  double *cost;      /* [shapes] of that merger */
  int32_t *absorber; /* [shapes] the earlier shape that it was merged into */
  int32_t *left;     /* [shapes] how many were left after that, or 0 */
  int32_t *number;   /* [shapes] its number once the mergers are applied */
  float *log_prob;   /* [decorations][shapes, padded] */
  int32_t *index;    /* [decorations] 0, 1, 2, ... */
  float *factor;     /* [threads][decorations, and a cache line] */
  int32_t *choice;   /* [cells] */
} chain;

static double *pooled_of(const chain *self, int64_t shape) {
  return self->pooled + shape * self->model->decorations;
}

static int32_t parameters_of(const chain *self, int32_t shape) {
  return dg_parameters(self->model, pooled_of(self, shape), self->symmetric[shape]);
}

static void pool_shapes(chain *self) {
  const dg_shapes *model = self->model;
  const int64_t decorations = model->decorations;
  memset(self->pooled, 0, self->shapes * decorations * sizeof(double));
  memset(self->size, 0, self->shapes * sizeof(int32_t));
  memset(self->symmetric, 0, self->shapes * sizeof(bool));
  for (int64_t cell = 0; cell < model->cells; cell++) {
    const int32_t s = self->shape[cell];
    self->size[s]++;
    self->symmetric[s] |= model->within[cell] != 0;
    for (int64_t l = 0; l < decorations; l++) {
      pooled_of(self, s)[l] += model->counts[cell * decorations + l];
    }
  }
}

static double score_shapes(chain *self) {
  double bic = 0;
  for (int32_t s = 0; s < self->shapes; s++) {
    self->deviance[s] = dg_deviance(self->model, pooled_of(self, s), NULL, self->symmetric[s]);
    bic += self->deviance[s] + self->model->penalty * parameters_of(self, s);
  }
  return bic;
}

static void tabulate_logs(chain *self) {
  const double unseen = 1e-9; /* stands in for a count of 0, whose logarithm is infinite */
  const int64_t decorations = self->model->decorations;
  const int32_t padded = dg_padded(self->shapes);
  for (int32_t s = 0; s < self->shapes; s++) {
    double pairs = unseen * (double)decorations;
    for (int64_t l = 0; l < decorations; l++) {
      pairs += pooled_of(self, s)[l];
    }
    for (int64_t l = 0; l < decorations; l++) {
      const double count = dg_shape_count(self->model, pooled_of(self, s), l, self->symmetric[s]);
      self->log_prob[l * padded + s] = logf((float)((count + unseen) / pairs));
    }
  }
}

/* One step of Lloyd's algorithm under the likelihood, which leaves the shapes pooled. No shape
 * gives up its last cell, and no move makes a shape symmetric. */
static void reassign(const dg_context *context, chain *self) {
  const dg_shapes *model = self->model;
  const int64_t decorations = model->decorations;
  tabulate_logs(self);
  DG_OMP(parallel for num_threads(dg_threads_for(context, (double)model->cells * self->shapes)))
  for (int32_t cell = 0; cell < model->cells; cell++) {
    float likelihood[DG_MAX_MERGED_SHAPES + DG_PANEL];
    float *factor = self->factor + dg_thread() * (decorations + 2 * (int64_t)DG_PANEL);
    for (int64_t l = 0; l < decorations; l++) {
      factor[l] = (float)model->counts[cell * decorations + l];
    }
    dg_combine_rows(context->wide, self->log_prob, dg_padded(self->shapes), self->index, factor,
                    model->decorations, likelihood);
    self->choice[cell] = dg_highest(likelihood, self->shapes);
  }
  for (int32_t cell = 0; cell < model->cells; cell++) {
    const int32_t choice = self->choice[cell];
    if (self->size[self->shape[cell]] > 1 && (!model->within[cell] || self->symmetric[choice])) {
      self->size[self->shape[cell]]--;
      self->shape[cell] = choice;
      self->size[choice]++;
    }
  }
  pool_shapes(self);
  dg_poll(context, 0);
}

static double merger_cost(const chain *self, int32_t s, int32_t later) {
  const bool symmetric = self->symmetric[s] || self->symmetric[later];
  return dg_deviance(self->model, pooled_of(self, s), pooled_of(self, later), symmetric) -
         self->deviance[s] - self->deviance[later];
}

static void find_partner(chain *self, int32_t s) {
  self->partner[s] = -1;
  for (int32_t later = s + 1; later < self->shapes; later++) {
    const double cost = self->size[later] > 0 ? merger_cost(self, s, later) : 0;
    if (self->size[later] > 0 && (self->partner[s] < 0 || cost < self->cost[s])) {
      self->partner[s] = later;
      self->cost[s] = cost;
    }
  }
}

/* One step of Lloyd's moves the shapes little, so among many of them each keeps its partner. */
static void price_mergers(const dg_context *context, chain *self, bool first) {
  enum { FEW_SHAPES = 12 };
  const bool afresh = first || self->shapes <= FEW_SHAPES;
  DG_PARALLEL_FOR_WORK(context, 10.0 * self->shapes * (afresh ? self->shapes : 1))
  for (int32_t s = 0; s < self->shapes; s++) {
    if (afresh) {
      find_partner(self, s);
    } else if (self->partner[s] >= 0) {
      self->cost[s] = merger_cost(self, s, self->partner[s]);
    }
  }
}

/* Makes the cheapest merger, after which `left` shapes are left. Returns the change in BIC. */
static double merge_cheapest(const dg_context *context, chain *self, int32_t left) {
  int32_t kept = 0; /* the first shape is never absorbed, so it always has a partner */
  for (int32_t s = 1; s < self->shapes; s++) {
    if (self->size[s] > 0 && self->partner[s] >= 0 && self->cost[s] < self->cost[kept]) {
      kept = s;
    }
  }
  const int32_t gone = self->partner[kept];
  const double cost = self->cost[kept];
  const int32_t before = parameters_of(self, kept) + parameters_of(self, gone);
  for (int32_t l = 0; l < self->model->decorations; l++) {
    pooled_of(self, kept)[l] += pooled_of(self, gone)[l];
  }
  self->symmetric[kept] |= self->symmetric[gone];
  self->deviance[kept] += self->deviance[gone] + cost;
  self->size[gone] = 0;
  self->absorber[gone] = kept;
  self->left[gone] = left;
  for (int32_t s = 0; s < gone; s++) {
    /* A merged shape is seldom a cheaper partner than both of its parts were, so others keep
     * theirs. */
    if (self->size[s] > 0 && (self->partner[s] == gone || self->partner[s] == kept)) {
      find_partner(self, s);
    }
  }
  dg_poll(context, 0);
  return cost + self->model->penalty * (parameters_of(self, kept) - before);
}

/* Each cell's shape, from 0, after the mergers that left at least `shapes`. */
static void apply_mergers(const chain *self, int32_t shapes, int32_t *shape) {
  int32_t next = 0;
  for (int32_t s = 0; s < self->shapes; s++) {
    self->number[s] = self->left[s] >= shapes ? self->number[self->absorber[s]] : next++;
  }
  for (int32_t cell = 0; cell < self->model->cells; cell++) {
    shape[cell] = self->number[self->shape[cell]];
  }
}

/* Starts a new run of mergers from the `shapes` that the last one left. */
static void close_run(chain *self, int32_t shapes) {
  apply_mergers(self, shapes, self->shape);
  for (int32_t s = 0; s < self->shapes; s++) {
    if (self->size[s] > 0) {
      self->partner[self->number[s]] = self->partner[s] < 0 ? -1 : self->number[self->partner[s]];
    }
    self->left[s] = 0;
  }
  self->shapes = shapes;
}

/* The shapes left when the cells are next reassigned. A step prices every cell in every shape, so
 * the runs lengthen from one merger, where that takes microseconds, to half of the shapes. */
static int32_t end_of_run(const chain *self) {
  const double step_work = (double)self->model->cells * self->shapes;
  const int32_t parts = step_work < 1e4 ? self->shapes : step_work < 1e6 ? 8 : 2;
  return DG_MAX(self->shapes - DG_MAX(self->shapes / parts, 1), 1);
}

static void follow_chain(const dg_context *context, chain *self, dg_shapes *model) {
  double *bic = model->bic;
  int32_t best = model->wanted > 0 ? model->wanted : self->shapes;
  for (bool first = true;; first = false) {
    const int32_t top = self->shapes;
    const int32_t end = end_of_run(self);
    pool_shapes(self);
    reassign(context, self);
    bic[top - 1] = score_shapes(self);
    price_mergers(context, self, first);
    /* The size at the end of a run counts only in the next, once its cells are reassigned. */
    for (int32_t size = top; size > end || (size == 1 && top == 1); size--) {
      best = model->wanted == 0 && bic[size - 1] <= bic[best - 1] ? size : best;
      if (size > 1) {
        bic[size - 2] = bic[size - 1] + merge_cheapest(context, self, size - 1);
      }
    }
    if (best <= top && (best > end || top == 1)) {
      apply_mergers(self, best, model->shape);
      model->shapes = best;
    }
    if (top == 1 || model->wanted > end) {
      return;
    }
    close_run(self, end);
  }
}

/* The splitting knows nothing of symmetry, so the cells that ask for it leave the others. */
static void separate_within(chain *self, int32_t room) {
  pool_shapes(self);
  int32_t *twin = self->number;
  memset(twin, 0, self->shapes * sizeof(int32_t));
  for (int32_t cell = 0; cell < self->model->cells; cell++) {
    const int32_t s = self->shape[cell];
    if (self->model->within[cell] && self->size[s] > 1 && (twin[s] > 0 || self->shapes < room)) {
      twin[s] = twin[s] > 0 ? twin[s] : self->shapes++;
      self->shape[cell] = twin[s];
      self->size[s]--;
    }
  }
}

static dg_status merge_shapes(dg_context *context, dg_shapes *model) {
  const int64_t room = DG_MIN(2 * model->shapes, DG_MAX_MERGED_SHAPES);
  const int64_t decorations = model->decorations;
  chain self = {
      .model = model,
      .shapes = model->shapes,
      .shape = DG_NEW(context, int32_t, model->cells),
      .pooled = DG_NEW(context, double, (room * decorations)),
      .deviance = DG_NEW(context, double, room),
      .size = DG_NEW(context, int32_t, room),
      .symmetric = DG_NEW(context, bool, room),
      .partner = DG_NEW(context, int32_t, room),
      .cost = DG_NEW(context, double, room),
      .absorber = DG_NEW(context, int32_t, room),
      .left = DG_NEW(context, int32_t, room),
      .number = DG_NEW(context, int32_t, room),
      .log_prob = DG_NEW(context, float, (decorations * dg_padded((int32_t)room))),
      .index = DG_NEW(context, int32_t, decorations),
      .factor = DG_NEW(context, float, (decorations + 2 * (int64_t)DG_PANEL) * context->threads),
      .choice = DG_NEW(context, int32_t, model->cells)};
  if (!(self.shape && self.pooled && self.deviance && self.size && self.symmetric && self.partner &&
        self.cost && self.absorber && self.left && self.number && self.log_prob && self.index &&
        self.factor && self.choice)) {
    return DG_NO_MEMORY;
  }
  for (int32_t l = 0; l < decorations; l++) {
    self.index[l] = l;
  }
  memcpy(self.shape, model->shape, model->cells * sizeof(int32_t));
  separate_within(&self, (int32_t)room);
  model->path = model->wanted > 0 ? 0 : self.shapes;
  if (model->wanted > self.shapes) {
    return DG_OK; /* the chain is too short, and model->shapes says so */
  }
  follow_chain(context, &self, model);
  return DG_OK;
}

static dg_status split_and_merge(dg_context *context, dg_shapes *model, int32_t least) {
  const int32_t most = DG_MIN(model->cells, DG_MAX_MERGED_SHAPES);
  const dg_status status = dg_split_shapes(context, model, DG_MIN(least, most), most);
  return status == DG_OK ? merge_shapes(context, model) : status;
}

dg_status dg_find_shapes(dg_context *context, dg_shapes *model) {
  enum { SHORTEST_CHAIN = 8 }; /* shows that BIC rises beyond a choice of one or two shapes */
  model->path = 0;
  if (model->wanted > DG_MAX_MERGED_SHAPES) {
    return dg_split_shapes(context, model, model->wanted, model->wanted);
  }
  const dg_status status = split_and_merge(context, model, SHORTEST_CHAIN);
  return status == DG_OK && model->shapes < model->wanted
             ? split_and_merge(context, model, 2 * model->wanted)
             : status;
}
