#include "encode-merge.h"

static void scan_layer(dg_merger *merger, int32_t t) {
  const dg_edges *layer = merger->layers + t;
  double largest = 0;
  for (int32_t edge = 0; edge < layer->size; edge++) {
    const double value = layer->value == NULL ? 1 : layer->value[edge];
    if (layer->i[edge] == layer->j[edge]) {
      merger->loops += value != 0;
    } else if (!isnan(value)) {
      largest = DG_MAX(largest, fabs(value));
      merger->binarised[t] |= merger->rules.binarise && value != 0 && value != 1;
    }
  }
  merger->slack[t] = merger->rules.binarise ? 0 : merger->rules.layer_rounding * largest;
}

dg_status dg_prepare_merger(dg_context *context, dg_merger *merger) {
  const int64_t count = merger->count;
  merger->first_row = DG_NEW(context, int32_t, count + 1);
  merger->slack = DG_NEW(context, double, count);
  merger->binarised = DG_NEW(context, int32_t, count);
  merger->variable = DG_NEW(context, int32_t, 2 * count);
  merger->value = DG_NEW(context, double, 2 * count);
  if (merger->first_row == NULL || merger->slack == NULL || merger->binarised == NULL ||
      merger->variable == NULL || merger->value == NULL) {
    return DG_NO_MEMORY;
  }
  const dg_status status =
      dg_sort_edges(context, merger->n, merger->layers, merger->count, &merger->sorted);
  for (int32_t t = 0; status == DG_OK && t < count; t++) {
    merger->first_row[t + 1] = merger->first_row[t] + merger->layers[t].size;
    scan_layer(merger, t);
  }
  return status;
}

/* The pair at hand, and the keys of its rows in the layer at hand. */
typedef struct {
  const dg_merger *merger;
  dg_merge_report *report;
  int32_t i, j, layer;
  const uint64_t *first, *end;
  int32_t size;    /* the cells so far */
  bool missing[2]; /* from i to j, and from j to i */
  bool lost;       /* an edge was merged with an NA */
} pair_state;

typedef enum { FORTH, BACK, ANY_WAY } way;

static void record(const pair_state *pair, int32_t kind, way rows, double a, double b) {
  const dg_fault found = {.count = 1,
                          .layer = pair->layer + 1,
                          .i = 1 + (rows == BACK ? pair->j : pair->i),
                          .j = 1 + (rows == BACK ? pair->i : pair->j),
                          .values = {a, b}};
  dg_fault *fault = pair->report->faults + kind;
  if (fault->count == 0 || found.layer < fault->layer) {
    *fault = found;
  } else if (found.layer == fault->layer) {
    const int64_t count = fault->count + 1;
    if (found.i < fault->i || (found.i == fault->i && found.j < fault->j)) {
      *fault = found;
    }
    fault->count = count;
  }
}

static bool agree(const pair_state *pair, double a, double b) {
  const double own = pair->merger->rules.own_rounding * DG_MAX(fabs(a), fabs(b));
  return fabs(a - b) <= DG_MAX(own, pair->merger->slack[pair->layer]) || (isnan(a) && isnan(b));
}

static inline double row_value(const pair_state *pair, uint64_t key) {
  const dg_merger *merger = pair->merger;
  const double *values = merger->layers[pair->layer].value;
  if (values == NULL) {
    return 1;
  }
  const double value = values[dg_key_row(key) - merger->first_row[pair->layer]];
  if (isinf(value)) {
    record(pair, DG_INFINITE, dg_key_is_reversed(key) ? BACK : FORTH, value, value);
  }
  return merger->rules.binarise && !isnan(value) ? value != 0 : value;
}

static inline double combine(dg_repeat_rule rule, double so_far, double value) {
  switch (rule) {
  case DG_SUM:
  case DG_MEAN:
    return so_far + value;
  case DG_LEAST:
    return DG_MIN(so_far, value);
  case DG_MOST:
    return DG_MAX(so_far, value);
  case DG_LAST:
    return value;
  default:
    return so_far;
  }
}

/* One value from the rows that go one way: NaN if any is, and 0 if there is none. In an oriented
 * layer a row of 0 is the same as no row. */
static double merge_rows(pair_state *pair, way rows) {
  const dg_merger *merger = pair->merger;
  const dg_repeat_rule rule = merger->rules.binarise ? DG_MOST : merger->rules.repeats;
  int32_t count = 0;
  double merged = 0;
  double rival = NAN; /* the first value that conflicts with `merged` */
  bool missing = false;
  bool linked = false;
  for (const uint64_t *key = pair->first; key < pair->end; key++) {
    if (rows != ANY_WAY && dg_key_is_reversed(*key) != (rows == BACK)) {
      continue;
    }
    const double value = row_value(pair, *key);
    missing |= isnan(value) != 0;
    if (isnan(value) || (value == 0 && merger->layers[pair->layer].oriented)) {
      continue;
    }
    linked |= value != 0;
    merged = count++ == 0 ? value : combine(rule, merged, value);
    if (count > 1 && rule == DG_AGREE && isnan(rival) && !agree(pair, merged, value)) {
      rival = value;
    }
  }
  if (missing) {
    pair->lost |= linked;
    return NAN;
  }
  if (count > 1) {
    pair->report->repeats += count - 1;
    pair->report->cancelled += (rule == DG_SUM || rule == DG_MEAN) && linked && merged == 0;
    if (!isnan(rival) || isinf(merged)) {
      record(pair, isnan(rival) ? DG_OVERFLOW : DG_CONFLICT, rows, merged, rival);
    }
    merged /= rule == DG_MEAN ? count : 1;
  }
  return merged;
}

/* An unobserved direction leaves the pair unobserved, unless the other direction settles it. */
static double join_directions(pair_state *pair, double forth, double back) {
  const dg_direction_rule rule = pair->merger->rules.directions;
  if (rule == DG_SYMMETRIC) {
    if (!agree(pair, forth, back)) {
      record(pair, DG_ASYMMETRY, FORTH, forth, back);
    }
    return forth;
  }
  const bool missing = isnan(forth) || isnan(back);
  const int32_t arcs = (fabs(forth) > 0) + (fabs(back) > 0);
  if (rule == DG_RECIPROCITY) {
    return missing ? NAN : (double)arcs;
  }
  /* A mutual pair is merged from its rows, so that a mean weighs them all alike. */
  if (arcs == 2) {
    return merge_rows(pair, ANY_WAY);
  }
  if (rule == DG_BOTH) {
    return forth == 0 || back == 0 ? 0 : NAN;
  }
  if (arcs == 1) {
    return fabs(forth) > 0 ? forth : back;
  }
  return missing ? NAN : 0;
}

static inline void add_cell(pair_state *pair, way direction, double value) {
  const dg_merger *merger = pair->merger;
  if (isnan(value)) {
    pair->missing[FORTH] |= direction != BACK;
    pair->missing[BACK] |= direction != FORTH;
  } else if (value != 0) {
    merger->variable[pair->size] = pair->layer + 1 + (direction == BACK ? merger->count : 0);
    merger->value[pair->size++] = value;
  }
}

static void merge_layer(pair_state *pair) {
  const dg_direction_rule rule = pair->merger->rules.directions;
  const bool oriented = pair->merger->layers[pair->layer].oriented;
  /* Most pairs have one row, to which the rules often do nothing. */
  if (pair->end == pair->first + 1 && rule == (oriented ? DG_KEEP : DG_SYMMETRIC)) {
    const way direction = dg_key_is_reversed(*pair->first) ? BACK : FORTH;
    add_cell(pair, oriented ? direction : ANY_WAY, row_value(pair, *pair->first));
    return;
  }
  const double forth = merge_rows(pair, oriented ? FORTH : ANY_WAY);
  const double back = oriented ? merge_rows(pair, BACK) : forth;
  if (rule == DG_KEEP) {
    add_cell(pair, FORTH, forth);
    add_cell(pair, BACK, back);
  } else if (oriented || rule == DG_RECIPROCITY) {
    add_cell(pair, ANY_WAY, join_directions(pair, forth, back));
  } else {
    add_cell(pair, ANY_WAY, forth);
  }
}

static inline int32_t layer_of_row(const dg_merger *merger, int32_t row) {
  int32_t layer = 0;
  for (int32_t count = merger->count; count > 1; count -= count / 2) {
    layer += merger->first_row[layer + count / 2] <= row ? count / 2 : 0;
  }
  return layer;
}

/* Sorted edges read their values from all over memory. */
DG_INLINE void ask_for_value(const dg_merger *merger, uint64_t key) {
  const int32_t layer = layer_of_row(merger, dg_key_row(key));
  if (merger->layers[layer].value != NULL) {
    __builtin_prefetch(merger->layers[layer].value + (dg_key_row(key) - merger->first_row[layer]));
  }
}

static void list_pair(const pair_state *pair, const dg_cells *cells) {
  dg_merge_report *report = pair->report;
  const bool missing = pair->missing[FORTH] || pair->missing[BACK];
  const int32_t size = missing ? 0 : pair->size;
  if (!missing && size == 0) {
    return;
  }
  report->hidden.halves += pair->missing[FORTH] != pair->missing[BACK];
  report->hidden.linked += missing && (pair->size > 0 || pair->lost);
  if (cells != NULL) {
    cells->i[report->pairs] = pair->i + 1;
    cells->j[report->pairs] = pair->j + 1;
    cells->size[report->pairs] = missing ? DG_MISSING : size;
    for (int32_t cell = 0; cell < size; cell++) {
      cells->variable[report->cells + cell] = pair->merger->variable[cell];
      if (cells->value != NULL) {
        cells->value[report->cells + cell] = pair->merger->value[cell];
      }
    }
  }
  report->pairs++;
  report->cells += size;
}

/* The sorted keys hold each pair's rows together, and among them each layer's. */
dg_merge_report dg_merge_edges(const dg_context *context, const dg_merger *merger,
                               const dg_cells *cells) {
  const dg_sorted_edges sorted = merger->sorted;
  dg_merge_report report = {.loops = merger->loops};
  const uint64_t *last = sorted.key + sorted.start[merger->n];
  int64_t done = 0;
  for (int32_t j = 0; j < merger->n; j++) {
    const uint64_t *key = sorted.key + sorted.start[j];
    const uint64_t *end = sorted.key + sorted.start[j + 1];
    while (key < end) {
      pair_state pair = {.merger = merger, .report = &report, .i = dg_key_node(*key), .j = j};
      while (key < end && dg_key_node(*key) == pair.i) {
        if (last - key > DG_LOOK_AHEAD) {
          ask_for_value(merger, key[DG_LOOK_AHEAD]);
        }
        pair.layer = layer_of_row(merger, dg_key_row(*key));
        pair.first = key++;
        while (key < end && dg_key_node(*key) == pair.i &&
               dg_key_row(*key) < merger->first_row[pair.layer + 1]) {
          key++;
        }
        pair.end = key;
        merge_layer(&pair);
      }
      list_pair(&pair, cells);
      dg_poll_edges(context, done++, sorted.start[merger->n]);
    }
  }
  return report;
}
