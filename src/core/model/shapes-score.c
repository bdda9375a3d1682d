#include "shapes-score.h"

#include <math.h>

double dg_deviance(const double *first, const double *second, int32_t decorations) {
  double pairs = 0;
  double terms = 0;
  for (int32_t l = 0; l < decorations; l++) {
    const double count = first[l] + (second == NULL ? 0 : second[l]);
    pairs += count;
    terms += count > 0 ? count * log(count) : 0;
  }
  return pairs > 0 ? 2 * (pairs * log(pairs) - terms) : 0;
}

int32_t dg_parameters(const dg_shapes *model, const double *counts) {
  int32_t seen = 0;
  for (int32_t l = 0; l < model->decorations; l++) {
    seen += !model->seen_only || counts[l] > 0;
  }
  return DG_MAX(seen - 1, 0);
}
