#include "merge.h"

#include <math.h>

/* The partners of each group whose merges are priced exactly. */
enum { PARTNERS = 4 };

bool dg_new_merger(dg_context *context, const dg_grouping *groups, dg_merger *merger) {
  const int64_t capacity = groups->capacity;
  *merger = (dg_merger){.candidate = DG_NEW(context, dg_merge, capacity * PARTNERS),
                        .ranked = DG_NEW(context, dg_ranked, capacity),
                        .score = DG_NEW(context, float, capacity),
                        .load = DG_NEW(context, float, capacity),
                        .into = DG_NEW(context, int32_t, capacity),
                        .node = DG_NEW(context, int32_t, capacity),
                        .marks = DG_NEW(context, int32_t, groups->network->classes)};
  return merger->candidate && merger->ranked && merger->score && merger->load && merger->into &&
         merger->node && merger->marks;
}

static double gain_within(const dg_grouping *groups, int32_t *marks, int32_t a, int32_t b) {
  const dg_block parts[] = {dg_block_of(groups, a, a), dg_block_of(groups, b, b),
                            dg_block_of(groups, a, b)};
  const int32_t *back = dg_block_of(groups, b, a).marks;
  for (int32_t mark = 0; mark < groups->network->classes; mark++) {
    marks[mark] = parts[0].marks[mark] + parts[1].marks[mark] + parts[2].marks[mark] + back[mark];
  }
  const dg_block whole = {DG_WITHIN, parts[0].edges + parts[1].edges + parts[2].edges,
                          parts[0].exposure + parts[1].exposure + parts[2].exposure,
                          groups->network->volume / (groups->volume[a] + groups->volume[b]), marks};
  return dg_block_evidence(groups, &whole) - dg_block_evidence(groups, &parts[0]) -
         dg_block_evidence(groups, &parts[1]) - dg_block_evidence(groups, &parts[2]);
}

/* The change in the log probability, but for the part that depends only on the number of groups. */
static double merge_gain(const dg_grouping *groups, int32_t *marks, int32_t a, int32_t b) {
  double gain =
      dg_log_rising(groups->size[a] + 1, groups->size[b]) - dg_log_rising(1, groups->size[b]);
  for (int32_t s = 0; s < groups->k; s++) {
    if (s == a || s == b || groups->size[s] == 0 || !dg_groups_meet(groups, a, s)) {
      continue;
    }
    const dg_block one = dg_block_of(groups, a, s);
    const dg_block other = dg_block_of(groups, b, s);
    for (int32_t mark = 0; mark < groups->network->classes; mark++) {
      marks[mark] = one.marks[mark] + other.marks[mark];
    }
    const dg_block whole = {DG_BETWEEN, one.edges + other.edges, one.exposure + other.exposure, 1,
                            marks};
    gain += dg_block_evidence(groups, &whole) - dg_block_evidence(groups, &one) -
            dg_block_evidence(groups, &other);
  }
  return gain + (groups->row_groups == 0 ? gain_within(groups, marks, a, b) : 0);
}

/* That part, when a side that has k groups loses one. */
static double count_gain(const dg_grouping *groups, int32_t side, int32_t k) {
  const dg_graph *edges = &groups->network->edges;
  const double n = side == 0 && edges->rows > 0 ? edges->rows : edges->n - edges->rows;
  return log((n - k + 1) / (k - 1) / k);
}

static void add_cell(dg_grouping *groups, int64_t to, int64_t from) {
  const int32_t classes = groups->network->classes;
  groups->ends[to] += groups->ends[from];
  groups->gaps[to] += groups->gaps[from];
  for (int32_t mark = 0; mark < classes; mark++) {
    groups->marks[to * classes + mark] += groups->marks[from * classes + mark];
  }
}

static void begin_merges(const dg_grouping *groups, dg_merger *merger) {
  for (int32_t r = 0; r < groups->k; r++) {
    merger->into[r] = r;
  }
  for (int32_t i = 0; i < groups->network->edges.n; i++) {
    merger->node[groups->label[i]] = i;
  }
}

/* Adds the counts of b to those of a, and leaves b with size 0. The labels wait. */
static void merge(dg_grouping *groups, dg_merger *merger, int32_t a, int32_t b, double gain) {
  for (int32_t s = 0; s < groups->k; s++) {
    add_cell(groups, dg_cell(groups, a, s), dg_cell(groups, b, s));
  }
  for (int32_t s = 0; s < groups->k; s++) {
    add_cell(groups, dg_cell(groups, s, a), dg_cell(groups, s, b));
    merger->into[s] = merger->into[s] == b ? a : merger->into[s];
  }
  groups->size[a] += groups->size[b];
  groups->volume[a] += groups->volume[b];
  groups->squares[a] += groups->squares[b];
  groups->size[b] = 0;
  dg_history *history = merger->history;
  if (history != NULL) {
    history->node[2 * (int64_t)history->size] = merger->node[a];
    history->node[2 * (int64_t)history->size + 1] = merger->node[b];
    history->gain[history->size++] = gain;
  }
}

/* The log likelihood of the edges of group a at the rates of each group of its side. */
static void score_partners(const dg_grouping *groups, const dg_merger *merger,
                           const dg_rates *rates, int32_t a) {
  const int32_t classes = groups->network->classes;
  float *restrict score = merger->score;
  for (int32_t r = groups->first[a]; r < groups->end[a]; r++) {
    score[r] = -(float)groups->volume[a] * merger->load[r];
  }
  const int32_t *marks = groups->marks + dg_cell(groups, a, 0) * classes;
  for (int64_t row = 0; row < (int64_t)groups->k * classes; row++) {
    const float *log_rate = rates->log_rate + row * groups->k;
    const float count = (float)marks[row];
    if (count > 0) {
      DG_SIMD
      for (int32_t r = groups->first[a]; r < groups->end[a]; r++) {
        score[r] += count * log_rate[r];
      }
    }
  }
}

static int32_t list_candidates(const dg_grouping *groups, dg_merger *merger, dg_rates *rates) {
  dg_mean_rates(groups, rates);
  for (int32_t r = 0; r < groups->k; r++) {
    double load = 0;
    for (int32_t s = 0; s < groups->k; s++) {
      load += rates->rate[dg_cell(groups, r, s)] * groups->volume[s];
    }
    merger->load[r] = (float)load;
  }
  int32_t count = 0;
  for (int32_t a = 0; a < groups->k; a++) {
    score_partners(groups, merger, rates, a);
    dg_leaders leaders = DG_NO_LEADERS;
    dg_ranked partner[PARTNERS];
    for (int32_t r = groups->first[a]; r < groups->end[a]; r++) {
      if (r != a) {
        dg_offer(&leaders, partner, PARTNERS, (dg_ranked){merger->score[r], r});
      }
    }
    for (int32_t place = 0; place < leaders.size; place++) {
      const int32_t b = partner[place].item;
      merger->candidate[count++] = (dg_merge){a, b, 0, merge_gain(groups, merger->marks, a, b)};
    }
  }
  return count;
}

/* A gain changes little when other groups merge, so it is priced again only when it leads. */
void dg_merge_groups(dg_grouping *groups, dg_merger *merger, dg_rates *rates, int32_t least,
                     int32_t most, const int32_t *floor) {
  const int32_t candidates = list_candidates(groups, merger, rates);
  int32_t left[] = {dg_groups_on_side(groups, 0), dg_groups_on_side(groups, 1)};
  begin_merges(groups, merger);
  for (int32_t made = 0; made < most;) {
    dg_merge *best = NULL;
    for (dg_merge *next = merger->candidate; next < merger->candidate + candidates; next++) {
      const int32_t side = dg_group_side(groups, next->a);
      if (merger->into[next->a] != merger->into[next->b] && left[side] > floor[side] &&
          (best == NULL || next->gain > best->gain)) {
        best = next;
      }
    }
    if (best == NULL) {
      break;
    }
    const int32_t a = merger->into[best->a];
    const int32_t b = merger->into[best->b];
    if (best->priced < made) {
      *best = (dg_merge){a, b, made, merge_gain(groups, merger->marks, a, b)};
      continue;
    }
    const int32_t side = dg_group_side(groups, a);
    const double gain = best->gain + count_gain(groups, side, left[side]);
    if (gain <= 0 && made >= least) {
      break;
    }
    merge(groups, merger, a, b, gain);
    left[side]--;
    made++;
  }
  dg_join_groups(groups, merger->into);
}

/* Joining groups forgets which were halves. These are the `count` splits that are left. */
static void mark_halves(dg_grouping *groups, const int32_t *into, const dg_ranked *left,
                        int32_t count) {
  for (int32_t r = 0; r < groups->k; r++) {
    groups->end[r] = r + 1;
  }
  for (int32_t place = 0; place < count; place++) {
    groups->end[into[left[place].item]]++;
  }
}

void dg_rejoin_halves(dg_grouping *groups, dg_merger *merger, int32_t most, const int32_t *floor) {
  int32_t left[] = {dg_groups_on_side(groups, 0), dg_groups_on_side(groups, 1)};
  int32_t splits = 0;
  for (int32_t a = 0; a < groups->k; a++) {
    if (groups->end[a] == a + 2) {
      const double gain = merge_gain(groups, merger->marks, a, a + 1);
      merger->ranked[splits++] =
          (dg_ranked){(float)(gain / (groups->size[a] + groups->size[a + 1])), a};
    }
  }
  dg_sort_ranked(merger->ranked, splits);
  begin_merges(groups, merger);
  for (int32_t place = 0; place < DG_MIN(splits, most); place++) {
    const int32_t a = merger->ranked[place].item;
    const int32_t side = dg_group_side(groups, a);
    if (left[side] > floor[side]) {
      const double gain = merge_gain(groups, merger->marks, a, a + 1);
      merge(groups, merger, a, a + 1, gain + count_gain(groups, side, left[side]--));
    }
  }
  dg_join_groups(groups, merger->into);
  if (splits > most) {
    mark_halves(groups, merger->into, merger->ranked + most, splits - most);
  }
}
