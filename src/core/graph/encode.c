#include "encode.h"

#include <math.h>
#include <string.h>

#include "../support/random.h"

enum { CELLS_PER_POLL = 1 << 24, BYTE_VALUES = 256 };

/* The common case, a run of zeros and ones, is one loop that vectorises. Returns whether the run
 * holds anything else. */
DG_INLINE bool pack_run(const dg_matrix *layer, int64_t first, int32_t size, uint8_t bit,
                        uint8_t *restrict codes) {
  uint8_t other = 0;
  if (layer->reals != NULL) {
    const double *restrict values = layer->reals + first;
    DG_OMP(simd reduction(| : other))
    for (int32_t i = 0; i < size; i++) {
      const uint8_t edge = values[i] != 0;
      codes[i] |= (uint8_t)-edge & bit;
      other |= edge & (values[i] != 1);
    }
  } else {
    const int32_t *restrict values = layer->integers + first;
    DG_OMP(simd reduction(| : other))
    for (int32_t i = 0; i < size; i++) {
      const uint8_t edge = values[i] != 0;
      codes[i] |= (uint8_t)-edge & bit;
      other |= edge & (values[i] != 1);
    }
  }
  return other != 0;
}

DG_WIDE static bool pack_run_wide(const dg_matrix *layer, int64_t first, int32_t size, uint8_t bit,
                                  uint8_t *codes) {
  return pack_run(layer, first, size, bit, codes);
}

/* A second look at a run that is still in cache: marks its unobserved pairs, returns its flags. */
static int32_t inspect_run(const dg_matrix *layer, int64_t first, int32_t size, uint8_t *codes) {
  int32_t found = 0;
  for (int32_t i = 0; i < size; i++) {
    const double value = dg_matrix_value(layer, first + i);
    /* One test, which a processor predicts, passes over the zeros and ones alike. */
    if (value * (value - 1) == 0) {
      continue;
    }
    if (isnan(value)) {
      codes[i] = DG_DENSE_UNOBSERVED;
    } else {
      found |= isinf(value) ? DG_HAS_INFINITY : DG_HAS_WEIGHT;
    }
  }
  return found;
}

/* Returns the flags of layer t in bits 2t and 2t + 1. */
static int32_t pack_cells(bool wide, const dg_matrix *layers, int32_t count, int64_t first,
                          int32_t size, uint8_t *codes) {
  int32_t found = 0;
  for (int32_t t = 0; t < count; t++) {
    const uint8_t bit = (uint8_t)(1 << t);
    if (wide ? pack_run_wide(layers + t, first, size, bit, codes + first)
             : pack_run(layers + t, first, size, bit, codes + first)) {
      found |= inspect_run(layers + t, first, size, codes + first) << (2 * t);
    }
  }
  return found;
}

bool dg_pack_layers(const dg_context *context, const dg_matrix *layers, int32_t count,
                    int32_t refused, uint8_t *codes, int32_t *found) {
  const int32_t n = layers[0].n;
  const int32_t batch = DG_MAX(CELLS_PER_POLL / n, 1);
  int32_t flags = 0;
  /* The first batch is small, so that a matrix of weights is turned away at once. */
  for (int32_t begin = 0, end = 1; begin < n; begin = end, end = DG_MIN(end + batch, n)) {
    DG_MATRIX_FOR(context, n, schedule(dynamic, 16) reduction(| : flags))
    for (int32_t j = begin; j < end; j++) {
      const int64_t column = (int64_t)j * n;
      memset(codes + column, 0, (size_t)n);
      flags |= pack_cells(context->wide, layers, count, column, j, codes);
      flags |= pack_cells(context->wide, layers, count, column + j + 1, n - j - 1, codes);
    }
    for (int32_t t = 0; t < count; t++) {
      found[t] = (flags >> (2 * t)) & (DG_HAS_WEIGHT | DG_HAS_INFINITY);
      if (found[t] & refused) {
        return false;
      }
    }
    dg_poll(context, (double)end / n);
  }
  return true;
}

void dg_join_directions(const dg_context *context, int64_t n, int32_t layers, uint8_t *codes,
                        dg_hidden *hidden) {
  int64_t halves = 0;
  int64_t arcs = 0;
  DG_MATRIX_FOR(context, n, schedule(dynamic) reduction(+ : halves, arcs))
  for (int64_t left = 0; left < n; left += DG_TILE) {
    for (int64_t top = 0; top <= left; top += DG_TILE) {
      for (int64_t j = left; j < DG_MIN(left + DG_TILE, n); j++) {
        for (int64_t i = top; i < DG_MIN(top + DG_TILE, j); i++) {
          const uint8_t forth = codes[j * n + i];
          const uint8_t back = codes[i * n + j];
          if (forth == DG_DENSE_UNOBSERVED || back == DG_DENSE_UNOBSERVED) {
            halves += forth != back;
            arcs += forth != back && DG_MIN(forth, back) != 0;
            codes[i * n + j] = codes[j * n + i] = DG_DENSE_UNOBSERVED;
          } else {
            codes[i * n + j] = (uint8_t)(forth | back << layers);
            codes[j * n + i] = (uint8_t)(back | forth << layers);
          }
        }
      }
    }
  }
  *hidden = (dg_hidden){halves, arcs};
}

static bool codes_are_symmetric(const dg_context *context, const dg_graph *graph) {
  const int64_t n = graph->n;
  const uint8_t *codes = graph->codes;
  /* A byte that is no code has an image that no byte matches. */
  int32_t opposite[BYTE_VALUES];
  for (int32_t byte = 0; byte < BYTE_VALUES; byte++) {
    opposite[byte] = byte < graph->decorations ? dg_mirror_code(graph, byte) : BYTE_VALUES;
  }
  opposite[DG_DENSE_UNOBSERVED] = DG_DENSE_UNOBSERVED;
  int32_t differs = 0;
  DG_MATRIX_FOR(context, n, schedule(dynamic) reduction(| : differs))
  for (int64_t left = 0; left < n; left += DG_TILE) {
    const int64_t right = DG_MIN(left + DG_TILE, n);
    for (int64_t top = 0; top <= left; top += DG_TILE) {
      for (int64_t j = left; j < right; j++) {
        const int64_t bottom = DG_MIN(top + DG_TILE, j);
        for (int64_t i = top; i < bottom; i++) {
          differs |= opposite[codes[j * n + i]] ^ codes[i * n + j];
        }
      }
    }
    /* A node has no pair with itself, nor with the earlier nodes of its side. */
    for (int64_t j = left; j < right; j++) {
      const int64_t side = j < graph->rows ? 0 : graph->rows;
      for (int64_t i = graph->rows > 0 ? side : j; i <= j; i++) {
        differs |= codes[j * n + i];
      }
    }
  }
  return differs == 0;
}

/* 53 bits, each of which depends on every bit of `seed`. */
static inline uint64_t scramble(uint64_t seed) {
  return (uint64_t)(int64_t)(dg_uniform(&seed) * 0x1p53);
}

/* Each pair's hash is added from one end and taken away from the other. Looking up every mirror
 * image takes ten times as long, and an asymmetry escapes this with a chance of 2^-53. */
static bool rows_are_symmetric(const dg_context *context, const dg_graph *graph) {
  uint64_t balance = 0;
  DG_ROWS_FOR(context, graph, reduction(+ : balance))
  for (int32_t i = 0; i < graph->n; i++) {
    for (int32_t entry = graph->start[i]; entry < graph->start[i + 1]; entry++) {
      const int32_t j = graph->node[entry];
      const int32_t code = i < j ? graph->code[entry] : dg_mirror_code(graph, graph->code[entry]);
      const uint64_t pair = (uint64_t)DG_MIN(i, j) << 32 | (uint64_t)DG_MAX(i, j);
      const uint64_t hash = scramble(scramble(pair) + (uint32_t)code);
      balance += i < j ? hash : -hash;
    }
  }
  return balance == 0;
}

dg_status dg_check_symmetry(const dg_context *context, const dg_graph *graph) {
  const bool symmetric = graph->codes != NULL ? codes_are_symmetric(context, graph)
                                              : rows_are_symmetric(context, graph);
  return symmetric ? DG_OK : DG_DAMAGED;
}

void dg_mirror(const dg_context *context, int64_t n, uint8_t *codes) {
  DG_MATRIX_FOR(context, n, schedule(dynamic))
  for (int64_t top = 0; top < n; top += DG_TILE) {
    for (int64_t left = top; left < n; left += DG_TILE) {
      const int64_t right = DG_MIN(left + DG_TILE, n);
      for (int64_t i = top; i < DG_MIN(top + DG_TILE, n); i++) {
        for (int64_t j = DG_MAX(left, i + 1); j < right; j++) {
          codes[i * n + j] = codes[j * n + i];
        }
      }
    }
  }
}

/* Neighbouring pairs go to different tables, so that a run of one code does not wait on one
 * counter. A table's counts stay below 65535^2 / 2, which fits 32 bits. */
enum { TABLES = 4 };

static dg_status tally_codes(dg_context *context, const dg_graph *graph, double *counts) {
  const int32_t n = graph->n;
  const int64_t size = (int64_t)context->threads * TABLES * BYTE_VALUES;
  uint32_t *tables = DG_NEW(context, uint32_t, size);
  if (tables == NULL) {
    return DG_NO_MEMORY;
  }
  DG_MATRIX_FOR(context, n, schedule(dynamic, 32))
  for (int32_t j = 1; j < n; j++) {
    uint32_t *own = tables + (int64_t)dg_thread() * TABLES * BYTE_VALUES;
    const uint8_t *codes = graph->codes + (int64_t)j * n;
    for (int32_t i = 0; i < j; i++) {
      own[(i & (TABLES - 1)) * BYTE_VALUES + codes[i]]++;
    }
  }
  for (int64_t cell = 0; cell < size; cell++) {
    const int32_t code = (int32_t)(cell % BYTE_VALUES);
    if (tables[cell] > 0 && code >= graph->decorations && code != DG_DENSE_UNOBSERVED) {
      return DG_DAMAGED;
    }
    counts[DG_MIN(code, graph->decorations)] += tables[cell];
  }
  counts[0] -= (double)n * (n - 1) / 2 - (double)dg_count_pairs(graph);
  for (int32_t code = 1; code < graph->decorations; code++) {
    const int32_t image = dg_mirror_code(graph, code);
    counts[code] = counts[image] = (counts[code] + counts[image]) / 2;
  }
  return DG_OK;
}

static dg_status tally_rows(dg_context *context, const dg_graph *graph, double *counts) {
  const int64_t entries = graph->start[graph->n];
  const int32_t unobserved = graph->decorations;
  const int64_t stride = (int64_t)unobserved + 1 + DG_APART;
  const int32_t parts = dg_threads_for(context, (double)(entries - context->threads * stride));
  int32_t *tables = DG_NEW(context, int32_t, stride * parts);
  if (tables == NULL) {
    return DG_NO_MEMORY;
  }
  DG_PARALLEL_FOR_WITH(context, if (parts > 1))
  for (int32_t part = 0; part < parts; part++) {
    int32_t *restrict own = tables + part * stride;
    for (int64_t entry = entries * part / parts, end = entries * (part + 1) / parts; entry < end;
         entry++) {
      own[graph->code[entry] < 0 ? unobserved : graph->code[entry]]++;
    }
  }
  for (int64_t part = 0; part < parts; part++) {
    for (int32_t code = 1; code <= unobserved; code++) {
      counts[code] += tables[part * stride + code] / 2.0;
    }
  }
  counts[0] = (double)dg_count_pairs(graph) - (double)entries / 2;
  return DG_OK;
}

dg_status dg_tally(dg_context *context, const dg_graph *graph, double *counts) {
  memset(counts, 0, ((size_t)graph->decorations + 1) * sizeof(double));
  return graph->codes != NULL ? tally_codes(context, graph, counts)
                              : tally_rows(context, graph, counts);
}

void dg_drop_unused(const dg_context *context, const dg_graph *graph, const double *counts,
                    uint8_t *codes) {
  uint8_t renumbered[BYTE_VALUES] = {[DG_DENSE_UNOBSERVED] = DG_DENSE_UNOBSERVED};
  uint8_t used = 0;
  bool same = codes == graph->codes;
  for (int32_t code = 1; code < graph->decorations; code++) {
    if (counts[code] > 0) {
      renumbered[code] = ++used;
      same &= used == code;
    }
  }
  if (same) {
    return;
  }
  const int64_t n = graph->n;
  const uint8_t *old = graph->codes;
  DG_MATRIX_FOR(context, n, schedule(static))
  for (int64_t cell = 0; cell < n * n; cell++) {
    codes[cell] = renumbered[old[cell]];
  }
}
