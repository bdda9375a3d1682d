#include "split.h"

#include <math.h>

#include "../support/random.h"

bool dg_new_splitter(dg_context *context, const dg_grouping *groups, dg_splitter *splitter) {
  const int64_t n = groups->network->edges.n;
  *splitter =
      (dg_splitter){.member = DG_NEW(context, int32_t, n),
                    .start = DG_NEW(context, int32_t, groups->capacity + 1),
                    .value = DG_NEW(context, float, n),
                    .target = DG_NEW(context, dg_target, n * groups->network->stratum_size)};
  return splitter->member && splitter->start && splitter->value && splitter->target;
}

bool dg_can_split(const dg_grouping *groups) {
  int32_t halves = 0;
  for (int32_t r = 0; r < groups->k; r++) {
    halves += DG_MIN(groups->size[r], 2);
  }
  return halves > groups->k && halves <= groups->capacity;
}

void dg_begin_split(dg_grouping *groups, dg_splitter *splitter, bool by_class, int32_t iterations) {
  int32_t *next = splitter->start + 1;
  for (int32_t r = 0, sum = 0; r < groups->k; sum += groups->size[r++]) {
    next[r] = sum;
  }
  for (int32_t i = 0; i < groups->network->edges.n; i++) {
    splitter->member[next[groups->label[i]]++] = i;
    splitter->value[i] = (float)(dg_uniform(&groups->random) - 0.5);
  }
  splitter->classes = by_class ? groups->network->stratum_size : 1;
  splitter->iterations = iterations;
  splitter->group = splitter->iteration = 0;
}

static inline dg_target *target_of(const dg_graph *edges, const dg_splitter *splitter,
                                   int32_t entry) {
  const int32_t mark = splitter->classes > 1 ? (edges->code[entry] - 1) % splitter->classes : 0;
  return splitter->target + (int64_t)edges->node[entry] * splitter->classes + mark;
}

static inline int32_t degree_of(const dg_graph *edges, int32_t i) {
  return edges->start[i + 1] - edges->start[i];
}

/* Takes out the constant vector, which would lead, and scales the rest. */
static void standardise(const dg_graph *edges, dg_splitter *splitter, int32_t first, int32_t end) {
  double sum = 0;
  double ends = 0;
  float largest = 0;
  for (int32_t place = first; place < end; place++) {
    const int32_t degree = degree_of(edges, splitter->member[place]);
    sum += (double)degree * splitter->value[place];
    ends += degree;
    largest = DG_MAX(largest, fabsf(splitter->value[place]));
  }
  const float mean = (float)(sum / DG_MAX(ends, 1));
  for (int32_t place = first; place < end && largest > 0; place++) {
    splitter->value[place] = (splitter->value[place] - mean) / largest;
  }
}

/* Each member takes the mean value of the others that share its targets. Both means are shrunk as
 * if by a typical number of zeros, or stray chains of nodes would take the eigenvector. */
static void iterate(const dg_graph *edges, dg_splitter *splitter, int32_t first, int32_t end) {
  double ends = 0;
  double targets = 0;
  for (int32_t place = first; place < end; place++) {
    const int32_t i = splitter->member[place];
    const float value = splitter->value[place];
    int32_t fresh = 0;
    for (int32_t entry = edges->start[i]; entry < edges->start[i + 1]; entry++) {
      dg_target *target = target_of(edges, splitter, entry);
      fresh += target->count == 0;
      target->sum += value;
      target->count++;
    }
    targets += fresh;
    ends += degree_of(edges, i);
  }
  const float usual_count = (float)(ends / DG_MAX(targets, 1));
  const float usual_degree = (float)(DG_MAX(ends, 1) / (end - first));
  for (int32_t place = first; place < end; place++) {
    const int32_t i = splitter->member[place];
    const float value = splitter->value[place];
    float sum = 0;
    for (int32_t entry = edges->start[i]; entry < edges->start[i + 1]; entry++) {
      const dg_target *target = target_of(edges, splitter, entry);
      sum += (target->sum - value) / (target->count + usual_count);
    }
    splitter->value[place] = sum / ((float)degree_of(edges, i) + usual_degree);
  }
  for (int32_t place = first; place < end; place++) {
    const int32_t i = splitter->member[place];
    for (int32_t entry = edges->start[i]; entry < edges->start[i + 1]; entry++) {
      *target_of(edges, splitter, entry) = (dg_target){0, 0};
    }
  }
}

/* By the sign of the eigenvector, or in turns where it has only one. */
static void label_halves(dg_grouping *groups, const dg_splitter *splitter) {
  const int32_t parents = groups->k;
  for (int32_t r = 0, number = 0; r < parents; r++) {
    const int32_t first = splitter->start[r];
    const int32_t size = splitter->start[r + 1] - first;
    int32_t above = 0;
    for (int32_t place = 0; place < size; place++) {
      above += splitter->value[first + place] > 0;
    }
    for (int32_t place = 0; place < size; place++) {
      const bool has_signs = above > 0 && above < size;
      groups->label[splitter->member[first + place]] =
          number + (has_signs ? splitter->value[first + place] > 0 : place % 2);
    }
    number += DG_MIN(size, 2);
  }
  dg_count_groups(groups);
  for (int32_t r = 0, number = 0; r < parents; r++) {
    const int32_t end = number + DG_MIN(splitter->start[r + 1] - splitter->start[r], 2);
    for (const int32_t first = number; number < end; number++) {
      groups->first[number] = first;
      groups->end[number] = end;
    }
  }
}

bool dg_continue_split(dg_grouping *groups, dg_splitter *splitter) {
  if (splitter->group == groups->k) {
    label_halves(groups, splitter);
    return false;
  }
  const dg_graph *edges = &groups->network->edges;
  const int32_t first = splitter->start[splitter->group];
  const int32_t end = splitter->start[splitter->group + 1];
  standardise(edges, splitter, first, end);
  if (splitter->iteration++ < splitter->iterations) {
    iterate(edges, splitter, first, end);
  } else {
    splitter->group++;
    splitter->iteration = 0;
  }
  return true;
}
