/* Label propagation: each node in turn joins the cluster that it has most links to. */
#ifndef DG_PROPAGATE_H
#define DG_PROPAGATE_H

#include "edges.h"

/* Nodes that stand for groups of the original graph's nodes. */
typedef struct {
  int32_t size;
  int32_t *mass;   /* [size] the original nodes in each */
  int32_t *volume; /* [size] the sum of their degrees */
} dg_groups;

typedef struct {
  const dg_edges *edges;
  const dg_groups *nodes;
  /* [n] the start, replaced by the result. A node with the label `clusters` is in no cluster yet:
   * it joins one when a neighbour has. */
  int32_t *label;
  int32_t clusters;
  double limit; /* no node joins a cluster that would then have more mass than this */
  /* The links that chance gives, per product of a node's and a cluster's volumes, are not counted.
   * With one over the total volume, each move raises the modularity. */
  double chance;
  int32_t passes;  /* at most */
  double done;     /* the share of the work that is done before, for polls */
  uint64_t *state; /* of the random numbers that break ties */
} dg_propagation;

dg_status dg_propagate(dg_context *context, const dg_propagation *job);

#endif
