#include "statistics.h"

#include <math.h>
#include <string.h>

#include "../support/random.h"
#include "../support/tasks.h"

/* Nanoseconds for one term in one word of draws. */
static const double WORK_PER_TERM = 30;

static double work_of(const dg_signs *signs, const dg_sums *sums) {
  return WORK_PER_TERM * sums->start[sums->columns] * dg_words(signs->draws);
}

static int32_t draws_in(const dg_signs *signs, int32_t word) {
  return DG_MIN(DG_WORD, signs->draws - word * DG_WORD);
}

typedef struct {
  const dg_signs *signs;
  const dg_changes *changes;
  double *squares;
  double *largest;
  int32_t *reaching; /* [places, threads] */
} scan;

static void scan_word(void *data, int32_t thread, int32_t word) {
  const scan *job = data;
  const dg_changes *changes = job->changes;
  const int32_t draws = draws_in(job->signs, word);
  int32_t *reaching = job->reaching + (int64_t)thread * changes->places;
  double squares[DG_WORD] = {0};
  float largest[DG_WORD] = {0};
  for (int32_t column = 0; column < changes->sums.columns;) {
    const int32_t place = changes->place[column];
    float here[DG_WORD] = {0};
    for (; column < changes->sums.columns && changes->place[column] == place; column++) {
      float z[DG_WORD];
      dg_signed_sum(job->signs, &changes->sums, column, word, z);
      DG_SIMD
      for (int32_t draw = 0; draw < DG_WORD; draw++) {
        const float size = fabsf(z[draw]);
        squares[draw] += size * size;
        here[draw] = DG_MAX(here[draw], size);
      }
    }
    for (int32_t draw = 0; draw < draws; draw++) {
      reaching[place] += here[draw] >= changes->reached[place];
      largest[draw] = DG_MAX(largest[draw], here[draw]);
    }
  }
  for (int32_t draw = 0; draw < draws; draw++) {
    job->squares[word * DG_WORD + draw] = squares[draw];
    job->largest[word * DG_WORD + draw] = largest[draw];
  }
}

dg_status dg_scan_changes(dg_context *context, const dg_signs *signs, const dg_changes *changes,
                          double *squares, double *largest, int32_t *reaching) {
  scan job = {.signs = signs, .changes = changes};
  job.squares = squares;
  job.largest = largest;
  job.reaching = DG_NEW(context, int32_t, (int64_t)changes->places * context->threads);
  if (job.reaching == NULL) {
    return DG_NO_MEMORY;
  }
  dg_run_tasks(context, dg_words(signs->draws), work_of(signs, &changes->sums), scan_word, &job);
  for (int32_t place = 0; place < changes->places; place++) {
    reaching[place] = 0;
    for (int64_t thread = 0; thread < context->threads; thread++) {
      reaching[place] += job.reaching[thread * changes->places + place];
    }
  }
  return DG_OK;
}

typedef float lanes[DG_WORD];

typedef struct {
  const dg_signs *signs;
  const dg_difference *difference;
  int32_t steps;
  double *norms;
  lanes *scratch; /* for each thread: the entries, a vector and its product */
} power;

static int64_t scratch_size(const dg_difference *difference) {
  return difference->sums.columns + 2 * (int64_t)difference->size;
}

static void add_product(float *restrict sum, const float *entry, const float *vector) {
  DG_SIMD
  for (int32_t draw = 0; draw < DG_WORD; draw++) {
    sum[draw] += entry[draw] * vector[draw];
  }
}

/* Sets `vector` to `product` over its `length`, and clears `product`. */
static void normalise(lanes *product, int32_t size, lanes *vector, float *length) {
  lanes scale = {0};
  for (int32_t row = 0; row < size; row++) {
    add_product(scale, product[row], product[row]);
  }
  for (int32_t draw = 0; draw < DG_WORD; draw++) {
    length[draw] = sqrtf(scale[draw]);
    scale[draw] = length[draw] > 0 ? 1 / length[draw] : 0;
  }
  memset(vector, 0, (size_t)size * sizeof *vector);
  for (int32_t row = 0; row < size; row++) {
    add_product(vector[row], scale, product[row]);
  }
  memset(product, 0, (size_t)size * sizeof *product);
}

/* Every draw starts from the same vector, so a norm that has not converged is still one function
 * of the matrix, and the test stays exact. */
static void power_word(void *data, int32_t thread, int32_t word) {
  const power *job = data;
  const dg_difference *matrix = job->difference;
  lanes *entries = job->scratch + thread * scratch_size(matrix);
  lanes *vector = entries + matrix->sums.columns;
  lanes *product = vector + matrix->size;
  for (int32_t entry = 0; entry < matrix->sums.columns; entry++) {
    dg_signed_sum(job->signs, &matrix->sums, entry, word, entries[entry]);
  }
  uint64_t state = ~job->signs->seed;
  for (int32_t row = 0; row < matrix->size; row++) {
    const float start = (float)(dg_uniform(&state) - 0.5);
    for (int32_t draw = 0; draw < DG_WORD; draw++) {
      product[row][draw] = start;
    }
  }
  lanes length;
  normalise(product, matrix->size, vector, length);
  for (int32_t step = 0; step < job->steps; step++) {
    for (int32_t entry = 0; entry < matrix->sums.columns; entry++) {
      add_product(product[matrix->i[entry]], entries[entry], vector[matrix->j[entry]]);
      add_product(product[matrix->j[entry]], entries[entry], vector[matrix->i[entry]]);
    }
    normalise(product, matrix->size, vector, length);
  }
  for (int32_t draw = 0; draw < draws_in(job->signs, word); draw++) {
    job->norms[word * DG_WORD + draw] = length[draw];
  }
}

dg_status dg_spectral_norms(dg_context *context, const dg_signs *signs,
                            const dg_difference *difference, int32_t steps, double *norms) {
  power job = {.signs = signs, .difference = difference, .steps = steps};
  job.norms = norms;
  job.scratch = DG_NEW(context, lanes, scratch_size(difference) * context->threads);
  if (job.scratch == NULL) {
    return DG_NO_MEMORY;
  }
  const double work = steps * work_of(signs, &difference->sums);
  dg_run_tasks(context, dg_words(signs->draws), work, power_word, &job);
  return DG_OK;
}
