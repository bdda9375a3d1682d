/* Splits every group in two. Nodes are alike when they have edges of the same classes to the same
 * nodes, whether or not they are linked themselves. So the leading eigenvector of that likeness
 * parts communities, opposed sides, and groups that differ only in their classes. */
#ifndef DG_SPLIT_H
#define DG_SPLIT_H

#include "grouping.h"

/* A node, as the other end of edges of one class from the group that is being split. */
typedef struct {
  float sum;   /* of the members' values */
  float count; /* of those members */
} dg_target;

typedef struct {
  int32_t *member;   /* [n] the nodes, by group */
  int32_t *start;    /* [k + 1] offsets in `member` */
  float *value;      /* [n] the eigenvector, in the order of `member` */
  dg_target *target; /* [n][classes], all zero between groups */
  int32_t classes;   /* those of one stratum, or 1 while classes are ignored */
  int32_t group;     /* the one in hand */
  int32_t iteration;
  int32_t iterations; /* of the power method, each two steps along the edges */
} dg_splitter;

bool dg_new_splitter(dg_context *context, const dg_grouping *groups, dg_splitter *splitter);

/* Whether there is a group to split, and room for all the halves. */
bool dg_can_split(const dg_grouping *groups);

/* Classes that say nothing hide what the edges say, so they can be left out. */
void dg_begin_split(dg_grouping *groups, dg_splitter *splitter, bool by_class, int32_t iterations);

/* Does a short part of the work, and returns whether any is left. In the end the halves of a group
 * have successive numbers, and its nodes may move only between them. */
bool dg_continue_split(dg_grouping *groups, dg_splitter *splitter);

#endif
