#include "encode-pairs.h"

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
