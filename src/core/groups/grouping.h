/* A partition of a network's nodes into groups, and the counts that the model needs of it.
 *
 * The model: the pair (i, j) has Poisson edges with mean rate[r][s] x exposure(i, j), where r and s
 * are the groups of its ends. Its exposure is activity[i] x activity[j], less any gap. The class of
 * an edge has a distribution of its own for each two groups and each stratum. A pair's stratum is
 * given, as a run of `stratum_size` classes. evidence.h gives the priors. */
#ifndef DG_GROUPING_H
#define DG_GROUPING_H

#include "../graph/graph.h"

typedef struct {
  dg_graph edges;         /* sparse and all observed; an edge's class is its code less 1 */
  dg_graph gaps;          /* sparse; the pairs with a gap, whose codes count from 1 in `gap` */
  const double *gap;      /* the exposure that a pair lacks */
  const double *activity; /* [n] positive */
  const double *share;    /* [classes] within the stratum; the same for a mirror image */
  int32_t classes;
  int32_t stratum_size;
  double volume; /* the sum of the activities */
} dg_network;

/* The prior that the pairs of groups of one kind share. `shape` and `concentration` are places on
 * the grid of dg_grid_value(). */
typedef struct {
  int32_t shape;
  int32_t concentration;
  double mean;
} dg_prior;

enum { DG_BETWEEN, DG_WITHIN, DG_KINDS };

/* Arrays have room for `capacity` groups, and are laid out for `k`. Tables count a pair from both
 * its ends, so a pair within a group counts twice. */
typedef struct {
  const dg_network *network;
  int32_t capacity;
  int32_t k;
  int32_t row_groups; /* the groups of a two-mode network's row nodes come first; otherwise 0 */
  int32_t *label;     /* [n] */
  int32_t *size;      /* [k] */
  double *volume;     /* [k] the sum of the activities */
  double *squares;    /* [k] the sum of their squares */
  int32_t *ends;      /* [k][k] edges */
  int32_t *marks;     /* [k][k][classes] edges by their class as the first group sees it */
  double *gaps;       /* [k][k] */
  int32_t *first;     /* [k] a group's nodes may move to the groups from `first` ... */
  int32_t *end;       /* [k] ... to before `end` */
  dg_prior prior[DG_KINDS];
  uint64_t random;
} dg_grouping;

bool dg_new_grouping(dg_context *context, const dg_network *network, int32_t capacity,
                     dg_grouping *groups);

/* Makes all else follow from `label`, in which no group may be empty, and lets each node move
 * anywhere on its side. */
void dg_count_groups(dg_grouping *groups);

/* Lets each node move anywhere on its side. */
void dg_free_moves(dg_grouping *groups);

/* Puts each group r into group into[r], where into[into[r]] == into[r], and numbers those that are
 * left in order. `into` is overwritten. */
void dg_join_groups(dg_grouping *groups, int32_t *into);

void dg_move_node(dg_grouping *groups, int32_t i, int32_t to);

static inline int32_t dg_mirror_class(const dg_network *network, int32_t mark) {
  return dg_mirror_code(&network->edges, mark + 1) - 1;
}

static inline int64_t dg_cell(const dg_grouping *groups, int32_t r, int32_t s) {
  return (int64_t)r * groups->k + s;
}

/* 0, or 1 for a group of column nodes. */
static inline int32_t dg_group_side(const dg_grouping *groups, int32_t r) {
  return groups->row_groups > 0 && r >= groups->row_groups;
}

static inline int32_t dg_groups_on_side(const dg_grouping *groups, int32_t side) {
  const int32_t first_side = groups->row_groups > 0 ? groups->row_groups : groups->k;
  return side == 0 ? first_side : groups->k - first_side;
}

/* Whether there can be pairs between the two groups. */
static inline bool dg_groups_meet(const dg_grouping *groups, int32_t r, int32_t s) {
  return groups->row_groups == 0 || dg_group_side(groups, r) != dg_group_side(groups, s);
}

#endif
