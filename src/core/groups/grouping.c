#include "grouping.h"

#include <string.h>

bool dg_new_grouping(dg_context *context, const dg_network *network, int32_t capacity,
                     dg_grouping *groups) {
  const int64_t cells = (int64_t)capacity * capacity;
  *groups = (dg_grouping){.network = network,
                          .capacity = capacity,
                          .label = DG_NEW(context, int32_t, network->edges.n),
                          .size = DG_NEW(context, int32_t, capacity),
                          .volume = DG_NEW(context, double, capacity),
                          .squares = DG_NEW(context, double, capacity),
                          .ends = DG_NEW(context, int32_t, cells),
                          .marks = DG_NEW(context, int32_t, cells * network->classes),
                          .gaps = DG_NEW(context, double, cells),
                          .first = DG_NEW(context, int32_t, capacity),
                          .end = DG_NEW(context, int32_t, capacity),
                          .prior = {{.mean = 1}, {.mean = 1}}};
  return groups->label && groups->size && groups->volume && groups->squares && groups->ends &&
         groups->marks && groups->gaps && groups->first && groups->end;
}

void dg_free_moves(dg_grouping *groups) {
  for (int32_t r = 0; r < groups->k; r++) {
    const int32_t side = dg_group_side(groups, r);
    groups->first[r] = side * groups->row_groups;
    groups->end[r] = groups->first[r] + dg_groups_on_side(groups, side);
  }
}

static void add_member(dg_grouping *groups, int32_t i, int32_t sign) {
  const int32_t r = groups->label[i];
  const double activity = groups->network->activity[i];
  groups->size[r] += sign;
  groups->volume[r] += sign * activity;
  groups->squares[r] += sign * activity * activity;
}

/* Counts the pairs of node i from its own end, and with `both` from their other ends too. */
DG_INLINE void add_pairs(dg_grouping *groups, int32_t i, int32_t sign, bool both) {
  const dg_network *network = groups->network;
  const dg_graph *edges = &network->edges;
  const dg_graph *gaps = &network->gaps;
  const int32_t r = groups->label[i];
  for (int32_t entry = edges->start[i]; entry < edges->start[i + 1]; entry++) {
    const int32_t s = groups->label[edges->node[entry]];
    const int32_t mark = edges->code[entry] - 1;
    groups->ends[dg_cell(groups, r, s)] += sign;
    groups->marks[dg_cell(groups, r, s) * network->classes + mark] += sign;
    if (both) {
      const int64_t back = dg_cell(groups, s, r);
      groups->ends[back] += sign;
      groups->marks[back * network->classes + dg_mirror_class(network, mark)] += sign;
    }
  }
  for (int32_t entry = gaps->start[i]; entry < gaps->start[i + 1]; entry++) {
    const int32_t s = groups->label[gaps->node[entry]];
    const double gap = sign * network->gap[gaps->code[entry] - 1];
    groups->gaps[dg_cell(groups, r, s)] += gap;
    if (both) {
      groups->gaps[dg_cell(groups, s, r)] += gap;
    }
  }
}

void dg_count_groups(dg_grouping *groups) {
  const dg_graph *edges = &groups->network->edges;
  groups->k = groups->row_groups = 0;
  for (int32_t i = 0; i < edges->n; i++) {
    groups->k = DG_MAX(groups->k, groups->label[i] + 1);
    if (i < edges->rows) {
      groups->row_groups = groups->k;
    }
  }
  const size_t k = (size_t)groups->k;
  memset(groups->size, 0, k * sizeof(int32_t));
  memset(groups->volume, 0, k * sizeof(double));
  memset(groups->squares, 0, k * sizeof(double));
  memset(groups->ends, 0, k * k * sizeof(int32_t));
  memset(groups->marks, 0, k * k * groups->network->classes * sizeof(int32_t));
  memset(groups->gaps, 0, k * k * sizeof(double));
  for (int32_t i = 0; i < edges->n; i++) {
    add_member(groups, i, 1);
    add_pairs(groups, i, 1, false);
  }
  dg_free_moves(groups);
}

void dg_join_groups(dg_grouping *groups, int32_t *into) {
  int32_t *number = groups->size;
  for (int32_t r = 0, left = 0; r < groups->k; r++) {
    number[r] = left;
    left += into[r] == r;
  }
  for (int32_t r = 0; r < groups->k; r++) {
    into[r] = number[into[r]];
  }
  for (int32_t i = 0; i < groups->network->edges.n; i++) {
    groups->label[i] = into[groups->label[i]];
  }
  dg_count_groups(groups);
}

void dg_move_node(dg_grouping *groups, int32_t i, int32_t to) {
  add_member(groups, i, -1);
  add_pairs(groups, i, -1, true);
  groups->label[i] = to;
  add_member(groups, i, 1);
  add_pairs(groups, i, 1, true);
}
