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
