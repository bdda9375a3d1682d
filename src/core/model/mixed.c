/* Equations are solved by conjugate gradients, preconditioned by each node's own block and each
 * cell's diagonal. Posterior covariances come from Gaussian belief propagation,
 * which is exact on a tree, and close wherever a node's pairs are many or its cycles long. */
#include "mixed.h"

#include "../support/tasks.h"

enum {
  MAX_STEPS = 200,
  TYPICAL_STEPS = 20,
  PROPAGATIONS = 3 /* each reaches one step further from a node */
};

/* A solve ends when the squared residual, in units of log-likelihood, is below the first, or has
 * fallen by the second. The caller repeats it from the last answer until nothing changes. */
static const double least_residual = 1e-7;
static const double least_fall = 1e-6;

/* A symmetric matrix [first, cross; cross, second]. With one way it is a multiple of the identity.
 */
typedef struct {
  double first, second, cross;
} block;

static inline block read_block(const double *from, int32_t ways, int64_t count, int64_t place) {
  return ways == 1 ? (block){from[place], from[place], 0}
                   : (block){from[place], from[count + place], from[2 * count + place]};
}

static inline void write_block(double *to, int32_t ways, int64_t count, int64_t place, block x) {
  to[place] = x.first;
  if (ways == 2) {
    to[count + place] = x.second;
    to[2 * count + place] = x.cross;
  }
}

static inline block plus(block x, double times, block y) {
  return (block){x.first + times * y.first, x.second + times * y.second, x.cross + times * y.cross};
}

/* A pair's first row has the receiving effect of j, so j sees its rows in the other order. */
static inline block turned(block x) {
  return (block){x.second, x.first, x.cross};
}

static inline block inverse(block x) {
  const double scale = 1 / (x.first * x.second - x.cross * x.cross);
  return (block){scale * x.second, scale * x.first, -scale * x.cross};
}

/* (x^-1 + y)^-1 = (x + det(x) adj(y)) / det(1 + x y), which holds for a singular x too. */
static inline block blurred(block x, block y) {
  const double det = x.first * x.second - x.cross * x.cross;
  const double scale = 1 / (1 + x.first * y.first + x.second * y.second + 2 * x.cross * y.cross +
                            det * (y.first * y.second - y.cross * y.cross));
  return (block){scale * (x.first + det * y.second), scale * (x.second + det * y.first),
                 scale * (x.cross - det * y.cross)};
}

static inline block weight_of(const dg_mixed *model, int32_t pair) {
  return read_block(model->weight, model->ways, model->pairs, pair);
}

static inline block prior_of(const dg_mixed *model, int32_t node) {
  return read_block(model->precision, model->ways, model->n, node);
}

static int64_t count_effects(const dg_mixed *model) {
  return (int64_t)model->ways * model->n + model->cells;
}

/* The diagonal of Z'WZ + P: a block for each node and a number for each cell. */
static void sum_diagonal(const dg_mixed *model, block *node, double *cell) {
  for (int32_t v = 0; v < model->n; v++) {
    node[v] = prior_of(model, v);
  }
  for (int32_t c = 0; c < model->cells; c++) {
    cell[c] = model->cell_precision;
  }
  for (int32_t pair = 0; pair < model->pairs; pair++) {
    const block weight = weight_of(model, pair);
    node[model->i[pair]] = plus(node[model->i[pair]], 1, weight);
    node[model->j[pair]] = plus(node[model->j[pair]], 1, turned(weight));
  }
  for (int64_t row = 0; row < (int64_t)model->ways * model->pairs; row++) {
    cell[model->cell[row]] += model->weight[row];
  }
}

/* The three effects that one row adds up. */
typedef struct {
  int64_t sender, receiver, cell;
} row_places;

static inline row_places places_of(const dg_mixed *model, int32_t pair, int32_t way) {
  const int64_t n = model->n;
  return (row_places){way == 0 ? model->i[pair] : model->j[pair],
                      (model->ways - 1) * n + (way == 0 ? model->j[pair] : model->i[pair]),
                      model->ways * n + model->cell[(int64_t)way * model->pairs + pair]};
}

static inline double gather(const double *effects, row_places at) {
  return effects[at.sender] + effects[at.receiver] + effects[at.cell];
}

static inline void scatter(double *effects, row_places at, double value) {
  effects[at.sender] += value;
  effects[at.receiver] += value;
  effects[at.cell] += value;
}

static inline void multiply_node(const dg_mixed *model, block x, int64_t node, const double *from,
                                 double *to) {
  to[node] = x.first * from[node];
  if (model->ways == 2) {
    to[node] += x.cross * from[model->n + node];
    to[model->n + node] = x.cross * from[node] + x.second * from[model->n + node];
  }
}

/* to = (Z'WZ + P) from */
static void multiply(const dg_mixed *model, const double *from, double *to) {
  for (int32_t node = 0; node < model->n; node++) {
    multiply_node(model, prior_of(model, node), node, from, to);
  }
  for (int64_t place = (int64_t)model->ways * model->n; place < count_effects(model); place++) {
    to[place] = model->cell_precision * from[place];
  }
  for (int32_t pair = 0; model->ways == 1 && pair < model->pairs; pair++) {
    const row_places at = places_of(model, pair, 0);
    scatter(to, at, model->weight[pair] * gather(from, at));
  }
  for (int32_t pair = 0; model->ways == 2 && pair < model->pairs; pair++) {
    const block weight = weight_of(model, pair);
    const row_places forth = places_of(model, pair, 0);
    const row_places back = places_of(model, pair, 1);
    const double one = gather(from, forth);
    const double other = gather(from, back);
    scatter(to, forth, weight.first * one + weight.cross * other);
    scatter(to, back, weight.cross * one + weight.second * other);
  }
}

typedef struct {
  const dg_mixed *model;
  block *node;          /* [n] the inverse of each node's block */
  double *cell;         /* [cells] the diagonal */
  double *scratch;      /* [threads][3] vectors of effects */
  const double *target; /* [columns] vectors of rows, as is `fitted` */
  double *effects, *fitted;
} solver;

static double dot(const double *x, const double *y, int64_t count) {
  double sum = 0;
  for (int64_t place = 0; place < count; place++) {
    sum += x[place] * y[place];
  }
  return sum;
}

/* Returns from . to */
static double precondition(const solver *self, const double *from, double *to) {
  const dg_mixed *model = self->model;
  const int64_t first = (int64_t)model->ways * model->n;
  for (int32_t node = 0; node < model->n; node++) {
    multiply_node(model, self->node[node], node, from, to);
  }
  for (int32_t cell = 0; cell < model->cells; cell++) {
    to[first + cell] = from[first + cell] / self->cell[cell];
  }
  return dot(from, to, count_effects(model));
}

static void solve_column(void *data, int32_t thread, int32_t column) {
  const solver *self = data;
  const dg_mixed *model = self->model;
  const int64_t count = count_effects(model);
  const int64_t first_row = (int64_t)column * model->ways * model->pairs;
  double *effects = self->effects + column * count;
  double *residual = self->scratch + 3 * count * thread;
  double *direction = residual + count;
  double *image = direction + count;

  multiply(model, effects, image);
  for (int64_t place = 0; place < count; place++) {
    residual[place] = -image[place];
  }
  const double *target = self->target + first_row;
  for (int32_t way = 0; way < model->ways; way++) {
    for (int32_t pair = 0; pair < model->pairs; pair++) {
      scatter(residual, places_of(model, pair, way), *target++);
    }
  }
  double size = precondition(self, residual, direction);
  const double goal = DG_MAX(least_residual, least_fall * size);
  for (int32_t step = 0; step < MAX_STEPS && size > goal; step++) {
    multiply(model, direction, image);
    const double length = size / dot(direction, image, count);
    for (int64_t place = 0; place < count; place++) {
      effects[place] += length * direction[place];
      residual[place] -= length * image[place];
    }
    const double before = size;
    size = precondition(self, residual, image);
    for (int64_t place = 0; place < count; place++) {
      direction[place] = image[place] + size / before * direction[place];
    }
  }
  double *fitted = self->fitted + first_row;
  for (int32_t way = 0; way < model->ways; way++) {
    for (int32_t pair = 0; pair < model->pairs; pair++) {
      *fitted++ = gather(effects, places_of(model, pair, way));
    }
  }
}

dg_status dg_mixed_solve(dg_context *context, const dg_mixed *model, int32_t columns,
                         const double *target, double *effects, double *fitted) {
  solver self = {.model = model,
                 .node = DG_NEW(context, block, model->n),
                 .cell = DG_NEW(context, double, model->cells),
                 .scratch = DG_NEW(context, double, 3 * count_effects(model) * context->threads),
                 .target = target};
  if (!(self.node && self.cell && self.scratch)) {
    return DG_NO_MEMORY;
  }
  self.effects = effects;
  self.fitted = fitted;
  sum_diagonal(model, self.node, self.cell);
  for (int32_t node = 0; node < model->n; node++) {
    self.node[node] = inverse(self.node[node]);
  }
  const double work = 3.0 * TYPICAL_STEPS * columns * model->ways * model->pairs;
  dg_run_tasks(context, columns, work, solve_column, &self);
  return DG_OK;
}

/* A pair's weight, less the share that goes to estimating its cells' intercepts. */
static block weight_left(const dg_mixed *model, const double *cell, int32_t pair) {
  double share = 0;
  for (int64_t row = pair; row < (int64_t)model->ways * model->pairs; row += model->pairs) {
    share = DG_MAX(share, model->weight[row] / cell[model->cell[row]]);
  }
  const block weight = weight_of(model, pair);
  return plus(weight, -share, weight);
}

/* What a pair tells one of its nodes is its weight, blurred by the covariance that the other node
 * has without that pair. `told` is [pairs][2], in the order of the pair's rows. */
dg_status dg_mixed_spread(dg_context *context, const dg_mixed *model, double *of_nodes,
                          double *of_pairs) {
  block *total = DG_NEW(context, block, model->n);
  block *told = DG_NEW(context, block, 2 * (int64_t)model->pairs);
  double *cell = DG_NEW(context, double, model->cells);
  if (!(total && told && cell)) {
    return DG_NO_MEMORY;
  }
  sum_diagonal(model, total, cell);
  for (int32_t pass = 0; pass < PROPAGATIONS; pass++) {
    for (int32_t pair = 0; pair < model->pairs; pair++) {
      block *message = told + 2 * (int64_t)pair;
      if (pass == 0) {
        message[0] = message[1] = weight_of(model, pair);
      }
      const block rest_of_i = plus(total[model->i[pair]], -1, message[0]);
      const block rest_of_j = plus(turned(total[model->j[pair]]), -1, message[1]);
      const block of_i = inverse(rest_of_i);
      const block of_j = inverse(rest_of_j);
      const block weight = weight_left(model, cell, pair);
      message[0] = blurred(weight, of_j);
      message[1] = blurred(weight, of_i);
      total[model->i[pair]] = plus(rest_of_i, 1, message[0]);
      total[model->j[pair]] = turned(plus(rest_of_j, 1, message[1]));
      if (pass == PROPAGATIONS - 1) {
        const block spread = blurred(plus(of_i, 1, of_j), weight);
        write_block(of_pairs, model->ways, model->pairs, pair, spread);
      }
    }
    dg_poll(context, 0);
  }
  for (int32_t node = 0; node < model->n; node++) {
    write_block(of_nodes, model->ways, model->n, node, inverse(total[node]));
  }
  return DG_OK;
}
