/* Top-down clustering. A shape is a run of `order`, which is arranged as soon as the shape is made
 * so that its best split is a cut of that run. */
#include "shapes-split.h"

#include <math.h>
#include <string.h>

#include "../support/ranking.h"

typedef struct {
  int32_t first, cut, end;
  double gain;       /* in deviance, from cutting */
  double parameters; /* that cutting adds */
} run;

typedef struct {
  const dg_shapes *model;
  int32_t *order;                        /* [cells] */
  double *whole, *left, *right, *weight; /* [decorations] */
} splitter;

static const double *cell_at(const splitter *self, int32_t place) {
  return self->model->counts + (int64_t)self->order[place] * self->model->decorations;
}

/* Returns the pairs in all. */
static double pool(const splitter *self, int32_t first, int32_t end, double *pooled) {
  const int32_t decorations = self->model->decorations;
  memset(pooled, 0, decorations * sizeof(double));
  for (int32_t place = first; place < end; place++) {
    const double *counts = cell_at(self, place);
    for (int32_t l = 0; l < decorations; l++) {
      pooled[l] += counts[l];
    }
  }
  double pairs = 0;
  for (int32_t l = 0; l < decorations; l++) {
    pairs += pooled[l];
  }
  return pairs;
}

/* Points `weight` from the pooled distribution toward the cell with the largest chi-squared. */
static void aim_at_outlier(splitter *self, const run *shape, double pairs) {
  const int32_t decorations = self->model->decorations;
  double *inverse = self->left;
  for (int32_t l = 0; l < decorations; l++) {
    inverse[l] = self->whole[l] > 0 ? pairs / self->whole[l] : 0;
    self->weight[l] = 0;
  }
  double largest = 0;
  for (int32_t place = shape->first; place < shape->end; place++) {
    const double *counts = cell_at(self, place);
    double size = 0;
    double squares = 0;
    for (int32_t l = 0; l < decorations; l++) {
      size += counts[l];
      squares += counts[l] * counts[l] * inverse[l];
    }
    if (squares > (largest + size) * size) {
      largest = squares / size - size;
      for (int32_t l = 0; l < decorations; l++) {
        self->weight[l] = counts[l] * inverse[l] / size - 1;
      }
    }
  }
}

/* Puts first the cells whose counts agree with `weight`. Cells that are all alike are halved. */
static int32_t arrange(splitter *self, const run *shape) {
  int32_t cut = shape->first;
  for (int32_t place = shape->first; place < shape->end; place++) {
    const double *counts = cell_at(self, place);
    double agreement = 0;
    for (int32_t l = 0; l < self->model->decorations; l++) {
      agreement += counts[l] * self->weight[l];
    }
    if (agreement > 0) {
      const int32_t cell = self->order[place];
      self->order[place] = self->order[cut];
      self->order[cut++] = cell;
    }
  }
  return cut > shape->first && cut < shape->end ? cut : (shape->first + shape->end) / 2;
}

/* Two-means under the likelihood. */
static run new_run(splitter *self, int32_t first, int32_t end) {
  enum { ITERATIONS = 4 };
  const dg_shapes *model = self->model;
  const int32_t decorations = model->decorations;
  run shape = {first, first, end, 0, 0};
  if (end - first < 2) {
    return shape;
  }
  const double pairs = pool(self, first, end, self->whole);
  aim_at_outlier(self, &shape, pairs);
  for (int32_t iteration = 0; iteration < ITERATIONS; iteration++) {
    shape.cut = arrange(self, &shape);
    const double on_left = pool(self, first, shape.cut, self->left);
    for (int32_t l = 0; l < decorations; l++) {
      const double prior = (self->whole[l] + 1) / (pairs + decorations);
      self->right[l] = self->whole[l] - self->left[l];
      self->weight[l] = log((self->left[l] + prior) / (on_left + 1) * (pairs - on_left + 1) /
                            (self->right[l] + prior));
    }
  }
  shape.gain = dg_deviance(model, self->whole, NULL, false) -
               dg_deviance(model, self->left, NULL, false) -
               dg_deviance(model, self->right, NULL, false);
  shape.parameters = dg_parameters(model, self->left, false) +
                     dg_parameters(model, self->right, false) -
                     dg_parameters(model, self->whole, false);
  return shape;
}

dg_status dg_split_shapes(dg_context *context, dg_shapes *model, int32_t least, int32_t most) {
  const int64_t decorations = model->decorations;
  run *runs = DG_NEW(context, run, most);
  dg_ranked *ranked = DG_NEW(context, dg_ranked, most);
  int32_t *order = DG_NEW(context, int32_t, model->cells);
  double *scratch = DG_NEW(context, double, 4 * decorations);
  if (!(runs && ranked && order && scratch)) {
    return DG_NO_MEMORY;
  }
  splitter self = {model,
                   order,
                   scratch,
                   scratch + decorations,
                   scratch + 2 * decorations,
                   scratch + 3 * decorations};
  for (int32_t cell = 0; cell < model->cells; cell++) {
    order[cell] = cell;
  }
  int32_t size = 1;
  runs[0] = new_run(&self, 0, model->cells);
  for (int32_t worthy = 1; worthy > 0 && size < most;) {
    worthy = 0;
    for (int32_t s = 0; s < size; s++) {
      const bool earns = runs[s].gain > 0.5 * model->penalty * fmax(runs[s].parameters, 1);
      if (runs[s].cut > runs[s].first && (size < least || earns)) {
        ranked[worthy++] = (dg_ranked){(float)runs[s].gain, s};
      }
    }
    dg_sort_ranked(ranked, worthy);
    for (int32_t place = 0; place < (worthy + 1) / 2 && size < most; place++) {
      const run parent = runs[ranked[place].item];
      runs[ranked[place].item] = new_run(&self, parent.first, parent.cut);
      runs[size++] = new_run(&self, parent.cut, parent.end);
    }
    dg_poll(context, 0);
  }
  model->shapes = size;
  for (int32_t s = 0; s < size; s++) {
    for (int32_t place = runs[s].first; place < runs[s].end; place++) {
      model->shape[order[place]] = s;
    }
  }
  return DG_OK;
}
