#include "encode-merge.h"

#include "../support/tasks.h"

/* Nanoseconds an edge. */
static const double MERGING_WORK = 20;

/* The pair at hand, and its rows in the layer at hand. */
typedef struct {
  const dg_merger *merger;
  dg_merge_report *report;
  int32_t i, j, layer;
  const dg_end *first, *end;
  int32_t *variable;
  double *value;
  int32_t size;    /* the cells so far */
  bool missing[2]; /* from i to j, and from j to i */
  bool lost;       /* an edge was merged with an NA */
} pair_state;

typedef enum { FORTH, BACK, ANY_WAY } way;

static void add_fault(dg_fault *fault, dg_fault found) {
  if (fault->count == 0 || (found.count > 0 && found.layer < fault->layer)) {
    *fault = found;
  } else if (found.layer == fault->layer) {
    const int64_t count = fault->count + found.count;
    if (found.i < fault->i || (found.i == fault->i && found.j < fault->j)) {
      *fault = found;
    }
    fault->count = count;
  }
}

static void record(const pair_state *pair, int32_t kind, way rows, double a, double b) {
  const dg_fault found = {.count = 1,
                          .layer = pair->layer + 1,
                          .i = 1 + (rows == BACK ? pair->j : pair->i),
                          .j = 1 + (rows == BACK ? pair->i : pair->j),
                          .values = {a, b}};
  add_fault(pair->report->faults + kind, found);
}

static bool agree(const pair_state *pair, double a, double b) {
  const double own = pair->merger->rules.own_rounding * DG_MAX(fabs(a), fabs(b));
  return fabs(a - b) <= DG_MAX(own, pair->merger->slack[pair->layer]) || (isnan(a) && isnan(b));
}

static inline double row_value(const pair_state *pair, const dg_end *row) {
  const dg_merger *merger = pair->merger;
  const double *values = merger->layers.edges[pair->layer].value;
  if (values == NULL) {
    return 1;
  }
  const double value = values[dg_end_row(row) - merger->layers.first_row[pair->layer]];
  if (isinf(value)) {
    record(pair, DG_INFINITE, dg_end_is_reversed(row) ? BACK : FORTH, value, value);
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
  for (const dg_end *row = pair->first; row < pair->end; row++) {
    if (rows != ANY_WAY && dg_end_is_reversed(row) != (rows == BACK)) {
      continue;
    }
    const double value = row_value(pair, row);
    missing |= isnan(value) != 0;
    if (isnan(value) || (value == 0 && merger->layers.edges[pair->layer].oriented)) {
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
    pair->variable[pair->size] = pair->layer + 1 + (direction == BACK ? merger->layers.count : 0);
    pair->value[pair->size++] = value;
  }
}

static void merge_layer(pair_state *pair) {
  const dg_direction_rule rule = pair->merger->rules.directions;
  const bool oriented = pair->merger->layers.edges[pair->layer].oriented;
  /* Most pairs have one row, to which the rules often do nothing. */
  if (pair->end == pair->first + 1 && rule == (oriented ? DG_KEEP : DG_SYMMETRIC)) {
    const way direction = dg_end_is_reversed(pair->first) ? BACK : FORTH;
    add_cell(pair, oriented ? direction : ANY_WAY, row_value(pair, pair->first));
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

/* Sorted edges read their values from all over memory. */
DG_INLINE void ask_for_value(const dg_layers *layers, int32_t row) {
  const int32_t layer = dg_layer_of_row(layers, row);
  if (layers->edges[layer].value != NULL) {
    __builtin_prefetch(layers->edges[layer].value + (row - layers->first_row[layer]));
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
      cells->variable[report->cells + cell] = pair->variable[cell];
      if (cells->value != NULL) {
        cells->value[report->cells + cell] = pair->value[cell];
      }
    }
  }
  report->pairs++;
  report->cells += size;
}

typedef struct {
  const dg_merger *merger;
  const dg_cells *cells; /* NULL to report only */
} merging;

/* The sorted edges hold each pair's rows together, and among them each layer's. */
static void merge_bucket(void *data, int32_t thread, int32_t bucket) {
  const merging job = *(const merging *)data;
  const dg_merger *merger = job.merger;
  const dg_layers layers = merger->layers;
  const int64_t scratch = thread * (2 * (int64_t)layers.count + DG_APART);
  dg_merge_report report = merger->reports[bucket];
  const dg_end *row = merger->sorted.ends + merger->sorted.first[bucket];
  const dg_end *end = merger->sorted.ends + merger->sorted.first[bucket + 1];
  while (row < end) {
    pair_state pair = {.merger = merger,
                       .report = &report,
                       .i = row->other,
                       .j = row->node,
                       .variable = merger->variable + scratch,
                       .value = merger->value + scratch};
    do {
      if (end - row > DG_LOOK_AHEAD) {
        ask_for_value(&layers, dg_end_row(row + DG_LOOK_AHEAD));
      }
      pair.layer = dg_layer_of_row(&layers, dg_end_row(row));
      pair.first = row++;
      while (row < end && dg_same_pair(row, pair.first) &&
             dg_end_row(row) < layers.first_row[pair.layer + 1]) {
        row++;
      }
      pair.end = row;
      merge_layer(&pair);
    } while (row < end && dg_same_pair(row, pair.first));
    list_pair(&pair, job.cells);
  }
  if (job.cells == NULL) {
    merger->reports[bucket] = report;
  }
}

static void merge_buckets(const dg_context *context, merging job) {
  const dg_filed *sorted = &job.merger->sorted;
  dg_run_tasks(context, sorted->buckets, MERGING_WORK * sorted->first[sorted->buckets],
               merge_bucket, &job);
}

/* Adds a bucket's report to the `total`, and leaves in it where its pairs and cells begin. */
static void add_report(dg_merge_report *total, dg_merge_report *bucket) {
  const dg_merge_report own = *bucket;
  *bucket = (dg_merge_report){.pairs = total->pairs, .cells = total->cells};
  total->pairs += own.pairs;
  total->cells += own.cells;
  total->repeats += own.repeats;
  total->cancelled += own.cancelled;
  total->hidden.halves += own.hidden.halves;
  total->hidden.linked += own.hidden.linked;
  for (int32_t kind = 0; kind < DG_FAULT_KINDS; kind++) {
    add_fault(total->faults + kind, own.faults[kind]);
  }
}

static void scan_layer(dg_merger *merger, int32_t t) {
  const dg_edges layer = merger->layers.edges[t];
  int64_t loops = 0;
  double largest = 0;
  bool weighted = false;
  for (int32_t edge = 0; edge < layer.size; edge++) {
    const double value = layer.value == NULL ? 1 : layer.value[edge];
    if (layer.i[edge] == layer.j[edge]) {
      loops += value != 0;
    } else if (!isnan(value)) {
      largest = DG_MAX(largest, fabs(value));
      weighted |= value != 0 && value != 1;
    }
  }
  merger->report.loops += loops;
  merger->binarised[t] = merger->rules.binarise && weighted;
  merger->slack[t] = merger->rules.binarise ? 0 : merger->rules.layer_rounding * largest;
}

dg_status dg_prepare_merger(dg_context *context, dg_merger *merger) {
  const int64_t count = merger->layers.count;
  const dg_status status = dg_sort_edges(context, merger->n, &merger->layers, &merger->sorted);
  if (status != DG_OK) {
    return status;
  }
  merger->slack = DG_NEW(context, double, count);
  merger->binarised = DG_NEW(context, int32_t, count);
  merger->reports = DG_NEW(context, dg_merge_report, merger->sorted.buckets);
  merger->variable = DG_NEW(context, int32_t, (2 * count + DG_APART) * context->threads);
  merger->value = DG_NEW(context, double, (2 * count + DG_APART) * context->threads);
  if (!(merger->slack && merger->binarised && merger->reports && merger->variable &&
        merger->value)) {
    return DG_NO_MEMORY;
  }
  for (int32_t t = 0; t < count; t++) {
    scan_layer(merger, t);
  }
  merge_buckets(context, (merging){merger, NULL});
  for (int32_t bucket = 0; bucket < merger->sorted.buckets; bucket++) {
    add_report(&merger->report, merger->reports + bucket);
  }
  return DG_OK;
}

void dg_write_cells(const dg_context *context, const dg_merger *merger, const dg_cells *cells) {
  merge_buckets(context, (merging){merger, cells});
}
