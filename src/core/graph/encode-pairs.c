#include "encode-pairs.h"

#include <string.h>

/* Pairs that arrive by their later node, and then by their earlier, leave every row ascending: a
 * row takes its earlier nodes in its own turn, and its later ones afterwards. */
static inline void append_pair(const dg_graph *space, int32_t i, int32_t j, int32_t code,
                               int32_t *next, dg_rows rows) {
  const int32_t forth = next[i]++;
  const int32_t back = next[j]++;
  rows.node[forth] = j;
  rows.code[forth] = code;
  rows.node[back] = i;
  rows.code[back] = dg_mirror_code(space, code);
}

/* Checks the pairs, and writes the rows' offsets. `in_order` says that they need no sorting. */
static dg_status size_rows(const dg_context *context, const dg_graph *space, const dg_edges *pairs,
                           const int32_t *code, int32_t *start, bool *in_order) {
  const int32_t n = space->n;
  int64_t previous = -1;
  *in_order = true;
  memset(start, 0, ((size_t)n + 1) * sizeof(int32_t));
  for (int32_t pair = 0; pair < pairs->size; pair++) {
    const int32_t low = DG_MIN(pairs->i[pair], pairs->j[pair]);
    const int32_t high = DG_MAX(pairs->i[pair], pairs->j[pair]);
    if (low < 1 || high > n || !dg_is_pair(space, low - 1, high - 1) || code[pair] == 0 ||
        code[pair] >= space->decorations) {
      return DG_DAMAGED;
    }
    const int64_t place = (int64_t)high * n + low;
    *in_order &= place > previous;
    previous = place;
    start[low]++;
    start[high]++;
    dg_poll_edges(context, pair, pairs->size);
  }
  for (int32_t row = 0; row < n; row++) {
    start[row + 1] += start[row];
  }
  return DG_OK;
}

static dg_status append_unsorted(dg_context *context, const dg_graph *space, const dg_edges *pairs,
                                 const int32_t *code, int32_t *next, dg_rows rows) {
  dg_sorted_edges sorted;
  const dg_status status = dg_sort_edges(context, space->n, pairs, 1, &sorted);
  for (int32_t later = 0; status == DG_OK && later < space->n; later++) {
    for (int32_t at = sorted.start[later]; at < sorted.start[later + 1]; at++) {
      const uint64_t key = sorted.key[at];
      const int32_t earlier = dg_key_node(key);
      if (at > sorted.start[later] && dg_key_node(sorted.key[at - 1]) == earlier) {
        return DG_DAMAGED;
      }
      const int32_t given = code[dg_key_row(key)];
      append_pair(space, earlier, later,
                  dg_key_is_reversed(key) ? dg_mirror_code(space, given) : given, next, rows);
      dg_poll_edges(context, at, pairs->size);
    }
  }
  return status;
}

dg_status dg_build_rows(dg_context *context, const dg_graph *space, const dg_edges *pairs,
                        const int32_t *code, dg_rows rows) {
  int32_t *next = DG_NEW(context, int32_t, space->n);
  if (next == NULL) {
    return DG_NO_MEMORY;
  }
  bool in_order = false;
  if (size_rows(context, space, pairs, code, rows.start, &in_order) != DG_OK) {
    return DG_DAMAGED;
  }
  memcpy(next, rows.start, (size_t)space->n * sizeof(int32_t));
  if (!in_order) {
    return append_unsorted(context, space, pairs, code, next, rows);
  }
  for (int32_t pair = 0; pair < pairs->size; pair++) {
    if (pair < pairs->size - 2 * DG_LOOK_AHEAD) {
      const int32_t *soon = pairs->i + pair + DG_LOOK_AHEAD;
      __builtin_prefetch(next + soon[DG_LOOK_AHEAD] - 1);
      __builtin_prefetch(rows.node + next[*soon - 1], 1);
      __builtin_prefetch(rows.code + next[*soon - 1], 1);
    }
    append_pair(space, pairs->i[pair] - 1, pairs->j[pair] - 1, code[pair], next, rows);
    dg_poll_edges(context, pair, pairs->size);
  }
  return DG_OK;
}

int64_t dg_overwrite_rows(const dg_graph *graph, const dg_graph *changes, const dg_rows *rows) {
  int64_t size = 0;
  for (int32_t i = 0; i < graph->n; i++) {
    int32_t old = graph->start[i];
    int32_t change = changes->start[i];
    if (rows != NULL) {
      rows->start[i] = (int32_t)size;
    }
    while (old < graph->start[i + 1] || change < changes->start[i + 1]) {
      const int32_t old_node = old < graph->start[i + 1] ? graph->node[old] : INT32_MAX;
      const int32_t new_node = change < changes->start[i + 1] ? changes->node[change] : INT32_MAX;
      const int32_t code = new_node <= old_node ? changes->code[change++] : graph->code[old];
      old += old_node <= new_node;
      if (code < graph->decorations && rows != NULL) {
        rows->node[size] = DG_MIN(old_node, new_node);
        rows->code[size] = code;
      }
      size += code < graph->decorations;
    }
  }
  if (rows != NULL) {
    rows->start[graph->n] = (int32_t)size;
  }
  return size;
}

dg_status dg_write_codes(const dg_context *context, const dg_graph *space, const dg_edges *pairs,
                         const int32_t *code, uint8_t *codes) {
  const int64_t n = space->n;
  for (int32_t pair = 0; pair < pairs->size; pair++) {
    const int32_t i = pairs->i[pair];
    const int32_t j = pairs->j[pair];
    if (DG_MIN(i, j) < 1 || DG_MAX(i, j) > n || !dg_is_pair(space, i - 1, j - 1) ||
        code[pair] >= space->decorations) {
      return DG_DAMAGED;
    }
    const bool missing = code[pair] < 0;
    codes[(i - 1) * n + j - 1] = missing ? DG_DENSE_UNOBSERVED : (uint8_t)code[pair];
    codes[(j - 1) * n + i - 1] =
        missing ? DG_DENSE_UNOBSERVED : (uint8_t)dg_mirror_code(space, code[pair]);
    dg_poll_edges(context, pair, pairs->size);
  }
  return DG_OK;
}

dg_status dg_compress(const dg_graph *dense, int32_t entries, int32_t *start, int32_t *node,
                      int32_t *code) {
  const int32_t n = dense->n;
  int32_t entry = 0;
  start[0] = 0;
  for (int32_t i = 0; i < n; i++) {
    const uint8_t *codes = dense->codes + (int64_t)i * n;
    for (int32_t j = 0; j < n && entry < entries; j++) {
      node[entry] = j;
      code[entry] = codes[j] == DG_DENSE_UNOBSERVED ? DG_MISSING : codes[j];
      entry += codes[j] != 0;
    }
    start[i + 1] = entry;
  }
  return entry == entries ? DG_OK : DG_DAMAGED;
}

void dg_gather_weights(const dg_graph *sparse, const dg_matrix *weights, double *weight,
                       double unobserved) {
  const int64_t n = sparse->n;
  for (int64_t i = 0; i < n; i++) {
    for (int32_t entry = sparse->start[i]; entry < sparse->start[i + 1]; entry++) {
      const int64_t j = sparse->node[entry];
      const double value = dg_matrix_value(weights, DG_MAX(i, j) * n + DG_MIN(i, j));
      weight[entry] = isnan(value) ? unobserved : value;
    }
  }
}

static int64_t list_rows(const dg_graph *sparse, int64_t count, int32_t *i, int32_t *j,
                         int32_t *code) {
  int64_t listed = 0;
  for (int32_t row = 1; row < sparse->n; row++) {
    for (int32_t entry = sparse->start[row];
         entry < sparse->start[row + 1] && sparse->node[entry] < row && listed < count; entry++) {
      i[listed] = sparse->node[entry] + 1;
      j[listed] = row + 1;
      code[listed++] =
          sparse->code[entry] < 0 ? DG_MISSING : dg_mirror_code(sparse, sparse->code[entry]);
    }
  }
  return listed;
}

/* Both dense listings write every pair and keep only those that count, which needs no branch. */

int64_t dg_list_codes(const dg_graph *graph, int64_t count, int32_t *i, int32_t *j, int32_t *code) {
  if (graph->codes == NULL) {
    return list_rows(graph, count, i, j, code);
  }
  int32_t opposite[DG_DENSE_UNOBSERVED + 1];
  for (int32_t byte = 0; byte <= DG_DENSE_UNOBSERVED; byte++) {
    opposite[byte] = byte < graph->decorations ? dg_mirror_code(graph, byte) : DG_MISSING;
  }
  int64_t listed = 0;
  for (int32_t column = 1; column < graph->n; column++) {
    const uint8_t *codes = graph->codes + (int64_t)column * graph->n;
    for (int32_t row = 0; row < column && listed < count; row++) {
      i[listed] = row + 1;
      j[listed] = column + 1;
      code[listed] = opposite[codes[row]];
      listed += codes[row] != 0;
    }
  }
  return listed;
}

void dg_list_weights(const dg_matrix *weights, int64_t count, int32_t *i, int32_t *j,
                     double *weight, double unobserved) {
  int64_t listed = 0;
  for (int32_t column = 1; column < weights->n; column++) {
    for (int32_t row = 0; row < column && listed < count; row++) {
      const double value = dg_matrix_value(weights, (int64_t)column * weights->n + row);
      i[listed] = row + 1;
      j[listed] = column + 1;
      weight[listed] = isnan(value) ? unobserved : value;
      listed += value != 0;
    }
  }
}

static inline double table_value(const dg_table *table, int32_t row, int32_t column) {
  const double value = dg_matrix_value(&table->cells, (int64_t)column * table->cells.n + row);
  return table->diagonal || row != column ? value : 0;
}

static void poll_columns(const dg_context *context, const dg_table *table, int32_t column) {
  if (column % (DG_EDGES_PER_POLL / DG_MAX(table->cells.n, 1) + 1) == 0) {
    dg_poll(context, (double)column / table->columns);
  }
}

int64_t dg_count_nonzero(const dg_context *context, const dg_table *table, bool *flags) {
  int64_t count = 0;
  int64_t ones = 0;
  for (int32_t column = 0; column < table->columns; column++) {
    for (int32_t row = 0; row < table->cells.n; row++) {
      const double value = table_value(table, row, column);
      count += value != 0;
      ones += value == 1;
    }
    poll_columns(context, table, column);
  }
  *flags = ones == count;
  return count;
}

void dg_list_cells(const dg_context *context, const dg_table *table, int64_t count, int32_t *i,
                   int32_t *j, double *value) {
  int64_t listed = 0;
  for (int32_t column = 0; column < table->columns; column++) {
    for (int32_t row = 0; row < table->cells.n && listed < count; row++) {
      const double cell = table_value(table, row, column);
      i[listed] = row + 1;
      j[listed] = column + 1;
      if (value != NULL) {
        value[listed] = cell;
      }
      listed += cell != 0;
    }
    poll_columns(context, table, column);
  }
}
