#include "encode-pairs.h"

#include <string.h>

/* Two counting sorts. The first files each pair under both its nodes. Reading those rows in turn,
 * and filing each entry under its other node, then leaves every row ascending. */
dg_status dg_build_rows(dg_context *context, int32_t n, int32_t count, const int32_t *i,
                        const int32_t *j, int32_t *start, int32_t *node, int32_t *source) {
  int32_t *next = DG_NEW(context, int32_t, n);
  int32_t *filed = DG_NEW(context, int32_t, 2 * (int64_t)count);
  if (next == NULL || filed == NULL) {
    return DG_NO_MEMORY;
  }
  memset(start, 0, ((size_t)n + 1) * sizeof(int32_t));
  for (int32_t pair = 0; pair < count; pair++) {
    start[i[pair] + 1]++;
    start[j[pair] + 1]++;
  }
  for (int32_t row = 0; row < n; row++) {
    start[row + 1] += start[row];
  }
  memcpy(next, start, (size_t)n * sizeof(int32_t));
  for (int32_t pair = 0; pair < count; pair++) {
    filed[next[i[pair]]++] = pair;
    filed[next[j[pair]]++] = pair;
  }
  memcpy(next, start, (size_t)n * sizeof(int32_t));
  for (int32_t row = 0; row < n; row++) {
    for (int32_t entry = start[row]; entry < start[row + 1]; entry++) {
      const int32_t pair = filed[entry];
      const int32_t other = i[pair] == row ? j[pair] : i[pair];
      const int32_t at = next[other]++;
      if (at > start[other] && node[at - 1] == row) {
        return DG_DAMAGED;
      }
      node[at] = row;
      source[at] = pair + 1;
    }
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

/* Both listings write every pair and keep only those that count, which needs no branch. */

void dg_list_codes(const dg_graph *dense, int64_t count, int32_t *i, int32_t *j, int32_t *code) {
  int64_t listed = 0;
  for (int32_t column = 1; column < dense->n; column++) {
    const uint8_t *codes = dense->codes + (int64_t)column * dense->n;
    for (int32_t row = 0; row < column && listed < count; row++) {
      i[listed] = row + 1;
      j[listed] = column + 1;
      code[listed] = codes[row] == DG_DENSE_UNOBSERVED ? DG_MISSING : codes[row];
      listed += codes[row] != 0;
    }
  }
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
