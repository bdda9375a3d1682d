#include "shapes-score.h"

#include <math.h>

double dg_deviance(const dg_shapes *model, const double *first, const double *second,
                   bool symmetric) {
  double pairs = 0;
  double terms = 0;
  for (int32_t l = 0; l < model->decorations; l++) {
    const double count = dg_shape_count(model, first, l, symmetric) +
                         (second == NULL ? 0 : dg_shape_count(model, second, l, symmetric));
    pairs += count;
    terms += count > 0 ? count * log(count) : 0;
  }
  return pairs > 0 ? 2 * (pairs * log(pairs) - terms) : 0;
}

int32_t dg_parameters(const dg_shapes *model, const double *counts, bool symmetric) {
  int32_t seen = 0;
  for (int32_t l = 0; l < model->decorations; l++) {
    seen += (!symmetric || l <= model->mirror[l]) &&
            (!model->seen_only || dg_shape_count(model, counts, l, symmetric) > 0);
  }
  return DG_MAX(seen - 1, 0);
}
