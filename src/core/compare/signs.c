#include "signs.h"

#include <string.h>

#include "../support/random.h"

const dg_signs *dg_new_signs(dg_context *context, int32_t units, int32_t draws, uint64_t seed,
                             const int32_t *listed) {
  dg_signs *signs = DG_NEW(context, dg_signs, 1);
  uint64_t *words = DG_NEW(context, uint64_t, listed ? (int64_t)units * dg_words(draws) : 1);
  if (signs == NULL || words == NULL) {
    return NULL;
  }
  signs->units = units;
  signs->draws = draws;
  signs->seed = dg_bits(&seed);
  signs->listed = listed ? words : NULL;
  for (uint32_t byte = 0; byte < DG_BYTES; byte++) {
    for (uint32_t bit = 0; bit < DG_BYTE; bit++) {
      signs->of_byte[byte][bit] = ((byte >> bit) & 1U) ? -1.0F : 1.0F;
    }
  }
  for (int64_t draw = 0; listed && draw < draws; draw++) {
    for (int64_t unit = 0; unit < units; unit++) {
      const uint64_t minus = listed[draw * units + unit] < 0;
      words[draw / DG_WORD * units + unit] |= minus << (uint64_t)(draw % DG_WORD);
    }
  }
  return signs;
}

/* Flips are never stored: a word of them is the generator's output at a place of its own. */
static inline uint64_t signs_of(const dg_signs *signs, int32_t unit, int32_t word) {
  const uint64_t place = (uint64_t)word * (uint64_t)signs->units + (uint64_t)unit;
  if (signs->listed != NULL) {
    return signs->listed[place];
  }
  uint64_t state = signs->seed + place * DG_STRIDE;
  const uint64_t data = word == 0 ? 1U : 0U;
  return dg_bits(&state) & ~data;
}

void dg_signed_sum(const dg_signs *signs, const dg_sums *sums, int32_t column, int32_t word,
                   float *restrict sum) {
  memset(sum, 0, DG_WORD * sizeof *sum);
  for (int32_t term = sums->start[column]; term < sums->start[column + 1]; term++) {
    const uint64_t bits = signs_of(signs, sums->unit[term], word);
    const float value = (float)sums->value[term];
    for (uint32_t first = 0; first < DG_WORD; first += DG_BYTE) {
      const float *sign = signs->of_byte[(bits >> first) % DG_BYTES];
      float *part = sum + first;
      DG_SIMD
      for (int32_t bit = 0; bit < DG_BYTE; bit++) {
        part[bit] += value * sign[bit];
      }
    }
  }
}
