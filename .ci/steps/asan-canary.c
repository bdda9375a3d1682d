/* Deliberate faults. The sanitisers must report each one before their silence is believed. */
#include "core/support/context.h"

static int32_t *new_integers(int32_t count) {
  dg_context context = {.bytes_left = 1e6};
  return DG_NEW(&context, int32_t, count);
}

/* Several, as a stale pointer on the stack can hide one. */
void canary_leak(const int32_t *one) {
  for (int32_t leak = 0; leak < 10; leak++) {
    new_integers(*one);
  }
}

void canary_overrun(int32_t *one) {
  *one = new_integers(1)[*one];
}

void canary_overflow(int32_t *one) {
  *one += INT32_MAX;
}
