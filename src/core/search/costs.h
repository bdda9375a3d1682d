/* What a pair costs, by the blocks of its two ends, with the block probabilities held fixed. */
#ifndef DG_COSTS_H
#define DG_COSTS_H

#include "partition.h"

/* A panel is DG_PANEL blocks with successive numbers. A cell is as in a profile. */
typedef struct {
  int32_t width; /* k, padded */
  float *none;   /* [k][k] of one pair that is "none" */
  float *link;   /* [cells][width] what a link adds to that, by the block of the node it is from */
  double *base;  /* [k] of a node without links, by its block */
  /* The least costs in each panel, where they are asked for; otherwise `panels` is 0. */
  int32_t panels;    /* padded */
  float *least_link; /* [cells][panels] */
  float *least_base; /* [panels] */
} dg_costs;

bool dg_new_costs(dg_context *context, const dg_objective *objective, bool by_panel,
                  dg_costs *costs);

void dg_tabulate_costs(const dg_partition *partition, dg_costs *costs);

#endif
