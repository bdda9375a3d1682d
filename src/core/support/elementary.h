/* exp() and log() to about six digits, as plain arithmetic. Loops over them are vectorised, and
 * give the same bits with any instruction set, which the C library's would not. */
#ifndef DG_ELEMENTARY_H
#define DG_ELEMENTARY_H

#include "context.h"

typedef union {
  float value;
  uint32_t bits;
} dg_float_bits;

/* For x <= 0; about 1e-18 for any x under -41. */
DG_INLINE float dg_exp(float x) {
  const float above = x * 1.442695F + 60;
  /* Adding 1.5 x 2^23 rounds to a whole number, and leaves it in the lowest bits. */
  const float power = 0.5F * (above + __builtin_fabsf(above)) - 60;
  const dg_float_bits whole = {.value = power + 12582912.0F};
  const float r = (power - (whole.value - 12582912.0F)) * 0.6931472F;
  const dg_float_bits scale = {.bits = (whole.bits + 127U) << 23U};
  return scale.value * (1 + r * (1 + r * (0.5F + r * (1 / 6.0F + r * (1 / 24.0F + r / 120)))));
}

/* For normal x > 0. With x = 2^e m and m near 1, log m = 2 atanh((m - 1) / (m + 1)). */
DG_INLINE float dg_log(float x) {
  const dg_float_bits given = {.value = x};
  const uint32_t shifted = given.bits + (0x3f800000U - 0x3f3504f3U);
  const dg_float_bits near_one = {.bits = (shifted & 0x007fffffU) + 0x3f3504f3U};
  const float s = (near_one.value - 1) / (near_one.value + 1);
  const float q = s * s;
  return (float)((int32_t)(shifted >> 23U) - 127) * 0.6931472F +
         s * (2 + q * (2 / 3.0F + q * (0.4F + q * (2 / 7.0F))));
}

#endif
