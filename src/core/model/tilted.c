/* Given the labels, the table follows by iterative scaling: at the maximum, each entry is its count
 * over the sum of tilt / total across the block pair's pairs. Given the table, each node moves to
 * the block in which its pairs are likeliest. Arrays by cell have the cell of blocks (a, b) at
 * b * k + a, as R has. */
#include "tilted.h"

#include <math.h>
#include <string.h>

#include "../support/random.h"

enum {
  MAX_SCALINGS = 50,
  SCALINGS_PER_SWEEP = 3, /* the table changes little between sweeps */
  NODES_PER_POLL = 64
};

/* The share of an average pair that each cell is given, so that no move is impossible. */
static const double prior_pairs = 1e-3;

typedef struct {
  dg_tilted *model;
  double *table;     /* [cells][decorations] */
  double *margin;    /* [cells][patterns] the table, summed by pattern */
  double *count;     /* [cells][decorations] */
  double *exposure;  /* [cells][patterns] */
  double *overall;   /* [decorations] */
  double *odds;      /* [k] of one node's blocks */
  int32_t *size;     /* [k] */
  int64_t *start;    /* [n + 2] offsets in `incident` */
  int32_t *incident; /* [2 pairs] each node's pairs */
} fitter;

static int64_t cell_of(const dg_tilted *model, int32_t pair) {
  return (int64_t)model->label[model->j[pair]] * model->k + model->label[model->i[pair]];
}

static double total_of(const fitter *self, int64_t pair, int64_t cell) {
  const int32_t patterns = self->model->patterns;
  double total = 0;
  for (int32_t p = 0; p < patterns; p++) {
    total += self->margin[cell * patterns + p] * self->model->tilt[pair * patterns + p];
  }
  return total;
}

/* Sets one cell's row of the table. A pair counts from both of its ends. Returns its pairs. */
static double scale_cell(fitter *self, int64_t cell, int64_t twin) {
  const dg_tilted *model = self->model;
  double *table = self->table + cell * model->decorations;
  double pairs = 0;
  double total = 0;
  for (int32_t l = 0; l < model->decorations; l++) {
    const int32_t back = model->mirror[l];
    const double count =
        self->count[cell * model->decorations + l] + self->count[twin * model->decorations + back];
    const double exposure = self->exposure[cell * model->patterns + model->pattern[l]] +
                            self->exposure[twin * model->patterns + model->pattern[back]];
    table[l] = (count + prior_pairs * self->overall[l]) / (exposure + prior_pairs);
    total += table[l];
    pairs += count;
  }
  memset(self->margin + cell * model->patterns, 0, model->patterns * sizeof(double));
  for (int32_t l = 0; l < model->decorations; l++) {
    table[l] /= total;
    self->margin[cell * model->patterns + model->pattern[l]] += table[l];
  }
  return cell == twin ? pairs / 2 : pairs;
}

/* One step of the scaling. Returns the log-likelihood before it. */
static double scale_table(fitter *self) {
  const dg_tilted *model = self->model;
  const int64_t k = model->k;
  const int64_t patterns = model->patterns;
  memset(self->count, 0, k * k * model->decorations * sizeof(double));
  memset(self->exposure, 0, k * k * patterns * sizeof(double));
  double log_lik = 0;
  for (int32_t pair = 0; pair < model->pairs; pair++) {
    const int64_t cell = cell_of(model, pair);
    const int32_t code = model->code[pair];
    const double *tilt = model->tilt + pair * patterns;
    const double share = 1 / total_of(self, pair, cell);
    self->count[cell * model->decorations + code] += model->weight[pair];
    for (int32_t p = 0; p < patterns; p++) {
      self->exposure[cell * patterns + p] += model->weight[pair] * tilt[p] * share;
    }
    const double own = self->table[cell * model->decorations + code] * tilt[model->pattern[code]];
    log_lik += model->weight[pair] * log(own * share);
  }
  for (int64_t cell = 0; cell < k * k; cell++) {
    const double pairs = scale_cell(self, cell, cell % k * k + cell / k);
    for (int64_t l = 0; l < model->decorations; l++) {
      model->counts[l * k * k + cell] = pairs * self->table[cell * model->decorations + l];
    }
  }
  return log_lik;
}

static void fit_table(const dg_context *context, fitter *self, int32_t steps) {
  const double tolerance = 1e-4; /* in the log-likelihood */
  double before = -INFINITY;
  for (int32_t step = 0; step < steps; step++) {
    const double log_lik = scale_table(self);
    dg_poll(context, 0);
    if (log_lik - before < tolerance) {
      break;
    }
    before = log_lik;
  }
}

/* The log-likelihood of a node's pairs, each counted once, but for a term that no label changes.
 * Factors are multiplied up for as long as that is safe, which saves most of the logarithms. */
static double node_likelihood(const fitter *self, int32_t node) {
  const dg_tilted *model = self->model;
  double sum = 0;
  double product = 1;
  for (int64_t entry = self->start[node]; entry < self->start[node + 1]; entry++) {
    const int32_t pair = self->incident[entry];
    const int64_t cell = cell_of(model, pair);
    product *=
        self->table[cell * model->decorations + model->code[pair]] / total_of(self, pair, cell);
    if (product < 1e-100 || product > 1e100) {
      sum += log(product);
      product = 1;
    }
  }
  return sum + log(product);
}

/* The node's log-likelihood in each block, -infinity where it may not go. Returns the best block.
 */
static int32_t price_blocks(fitter *self, int32_t node) {
  const dg_tilted *model = self->model;
  const int32_t own = model->label[node];
  for (int32_t block = 0; block < model->k; block++) {
    model->label[node] = block;
    self->odds[block] =
        model->side[block] == model->side[own] ? node_likelihood(self, node) : -INFINITY;
  }
  int32_t best = own;
  for (int32_t block = 0; block < model->k; block++) {
    best = self->odds[block] > self->odds[best] ? block : best;
  }
  return best;
}

/* To its best block, or to one drawn from its posterior. No
 * block is left empty. Returns whether the node moved. */
static bool move_node(fitter *self, int32_t node) {
  dg_tilted *model = self->model;
  const int32_t own = model->label[node];
  if (self->size[own] == 1) {
    return false;
  }
  self->size[own]--;
  int32_t chosen = price_blocks(self, node);
  const double highest = self->odds[chosen];
  double total = 0;
  for (int32_t block = 0; block < model->k; block++) {
    self->odds[block] =
        model->prior[(int64_t)block * model->n + node] * exp(self->odds[block] - highest);
    total += self->odds[block];
  }
  double left = model->seed == 0 ? 0 : total * dg_uniform(&model->seed);
  for (int32_t block = 0; block < model->k && left > 0; block++) {
    chosen = self->odds[block] > 0 ? block : chosen;
    left -= self->odds[block];
  }
  model->label[node] = chosen;
  self->size[chosen]++;
  return chosen != own;
}

static void prepare(fitter *self) {
  const dg_tilted *model = self->model;
  double total = 0;
  for (int32_t pair = 0; pair < model->pairs; pair++) {
    self->start[model->i[pair] + 2]++;
    self->start[model->j[pair] + 2]++;
    self->overall[model->code[pair]] += model->weight[pair];
    self->overall[model->mirror[model->code[pair]]] += model->weight[pair];
    total += 2 * model->weight[pair];
  }
  for (int32_t node = 0; node < model->n; node++) {
    self->start[node + 2] += self->start[node + 1];
    self->size[model->label[node]]++;
  }
  for (int32_t pair = 0; pair < model->pairs; pair++) {
    self->incident[self->start[model->i[pair] + 1]++] = pair;
    self->incident[self->start[model->j[pair] + 1]++] = pair;
  }
  for (int32_t l = 0; l < model->decorations; l++) {
    self->overall[l] = (self->overall[l] + prior_pairs) / (total + 1);
  }
  for (int64_t cell = 0; cell < (int64_t)model->k * model->k; cell++) {
    scale_cell(self, cell, cell);
  }
}

dg_status dg_fit_tilted(dg_context *context, dg_tilted *model) {
  const int64_t cells = (int64_t)model->k * model->k;
  fitter self = {.model = model,
                 .table = DG_NEW(context, double, (cells * model->decorations)),
                 .margin = DG_NEW(context, double, (cells * model->patterns)),
                 .count = DG_NEW(context, double, (cells * model->decorations)),
                 .exposure = DG_NEW(context, double, (cells * model->patterns)),
                 .overall = DG_NEW(context, double, model->decorations),
                 .odds = DG_NEW(context, double, model->k),
                 .size = DG_NEW(context, int32_t, model->k),
                 .start = DG_NEW(context, int64_t, (int64_t)model->n + 2),
                 .incident = DG_NEW(context, int32_t, 2 * (int64_t)model->pairs)};
  if (!(self.table && self.margin && self.count && self.exposure && self.overall && self.odds &&
        self.size && self.start && self.incident)) {
    return DG_NO_MEMORY;
  }
  prepare(&self);
  bool moved = true;
  for (int32_t sweep = 0; moved && sweep < model->sweeps; sweep++) {
    fit_table(context, &self, SCALINGS_PER_SWEEP);
    moved = false;
    for (int32_t node = 0; node < model->n; node++) {
      moved |= move_node(&self, node);
      if (node % NODES_PER_POLL == 0) {
        dg_poll(context, 0);
      }
    }
  }
  if (model->seed == 0) {
    fit_table(context, &self, MAX_SCALINGS);
  }
  return DG_OK;
}
