/* A partition of the nodes into blocks, with the counts that its loss depends on.
 *
 * Cell [a][b] counts the ordered pairs (i, j) with i in a and j in b, by their code as seen from i.
 * So [b][a] is its mirror image, and [a][a] holds each pair twice, once from either end. A score is
 * proportional to its counts, so [a][a] enters the total with half of its own. */
#ifndef DG_PARTITION_H
#define DG_PARTITION_H

#include "objective.h"

typedef struct {
  dg_objective objective;
  /* The threads that work on this partition, and the caller to poll. NULL where the partition
   * belongs to one thread of a parallel region. */
  const dg_context *team;
  double done;       /* the share of the whole search, for polls */
  int32_t *label;    /* [n] */
  int32_t *size;     /* [k] */
  uint32_t *count;   /* [k][k][channels] */
  dg_totals *totals; /* [k][k] symmetric */
  double *score;     /* [k][k] symmetric, halved on the diagonal */
  uint16_t *links;   /* [k][channels][stride] each node's links to a block, if tabulated */
  int64_t stride;
  int32_t *members; /* [n] the nodes by block, ascending within each; for a team */
  int32_t *first;   /* [k + 1] where each block begins in `members` */
  int64_t *sums;    /* [k] scratch */
  dg_row *rows;     /* [threads] scratch */
} dg_partition;

/* The ordered pairs between two blocks of these sizes. */
static inline double dg_pairs_between(const dg_objective *objective, int32_t a, double size_a,
                                      int32_t b, double size_b) {
  return dg_have_pairs(objective, a, b) ? size_a * (size_b - (a == b)) : 0;
}

static inline double dg_block_pairs(const dg_partition *partition, int32_t a, int32_t b) {
  return dg_pairs_between(&partition->objective, a, partition->size[a], b, partition->size[b]);
}

static inline int32_t dg_team_size(const dg_partition *partition) {
  return partition->team != NULL ? partition->team->threads : 1;
}

bool dg_new_partition(dg_context *context, const dg_objective *objective, const dg_context *team,
                      dg_partition *partition);

/* Sets the labels, which may be the partition's own, and counts from scratch. */
void dg_assign(dg_partition *partition, const int32_t *labels);

/* Changes one node's label, the sizes and the table of links. The counts are the caller's job. */
void dg_relabel(dg_partition *partition, int32_t node, int32_t block);

/* Calls visit(data, thread, node) for every node, which takes about `work` nanoseconds each. The
 * nodes of one block come in ascending order, and never to two threads at once. */
void dg_visit_nodes(dg_partition *partition, double work, void (*visit)(void *, int32_t, int32_t),
                    void *data);

/* The squared error, or minus the log-likelihood, summed over the ordered pairs and divided by
 * n^2. In a two-mode graph it is the mean over rows x columns. */
double dg_loss(const dg_partition *partition);

/* The same with one block on each side. */
double dg_pooled_loss(const dg_partition *partition);

/* counts[decorations][k][k] of unordered pairs, "none" included, with the first node's block
 * varying fastest. */
void dg_export_counts(const dg_partition *partition, double *counts);

#endif
