/* Cyclic Jacobi rotations, which keep small eigenvalues accurate. */
#include "eigen.h"

#include <math.h>
#include <stdbool.h>

static void rotate(double *first, double *second, int64_t size, int64_t step, double cosine,
                   double sine) {
  for (int64_t i = 0; i < size * step; i += step) {
    const double old = first[i];
    first[i] = cosine * old - sine * second[i];
    second[i] = sine * old + cosine * second[i];
  }
}

void dg_eigen(int32_t size, double *matrix, double *vectors) {
  enum { MAX_SWEEPS = 30 };
  const int64_t d = size;
  for (int64_t i = 0; i < d * d; i++) {
    vectors[i] = i / d == i % d;
  }
  bool rotated = true;
  for (int32_t sweep = 0; rotated && sweep < MAX_SWEEPS; sweep++) {
    rotated = false;
    for (int64_t p = 0; p < d; p++) {
      for (int64_t q = p + 1; q < d; q++) {
        const double off = matrix[p * d + q];
        if (!(off * off > 1e-10 * fabs(matrix[p * d + p] * matrix[q * d + q]))) {
          continue;
        }
        const double ratio = (matrix[q * d + q] - matrix[p * d + p]) / (2 * off);
        const double tangent = copysign(1, ratio) / (fabs(ratio) + sqrt(1 + ratio * ratio));
        const double cosine = 1 / sqrt(1 + tangent * tangent);
        rotate(matrix + p * d, matrix + q * d, d, 1, cosine, tangent * cosine);
        rotate(matrix + p, matrix + q, d, d, cosine, tangent * cosine);
        rotate(vectors + p * d, vectors + q * d, d, 1, cosine, tangent * cosine);
        rotated = true;
      }
    }
  }
}
