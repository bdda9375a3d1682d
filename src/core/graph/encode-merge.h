/* From layers of edges, as the user listed them, to the values of each pair of nodes. */
#ifndef DG_ENCODE_MERGE_H
#define DG_ENCODE_MERGE_H

#include "encode-sort.h"
#include "encode.h"

/* What becomes of the two directions of an oriented layer. In the order of `direction_rules` in R.
 */
typedef enum { DG_SYMMETRIC, DG_EITHER, DG_BOTH, DG_RECIPROCITY, DG_KEEP } dg_direction_rule;

/* What becomes of repeats. After the first, in the order of `combine_choices` in R. */
typedef enum { DG_AGREE, DG_SUM, DG_MEAN, DG_LEAST, DG_MOST, DG_FIRST, DG_LAST } dg_repeat_rule;

typedef struct {
  dg_direction_rule directions;
  dg_repeat_rule repeats;
  bool binarise; /* any value but 0 counts as 1, and repeats need not agree */
  /* Two values agree when they differ by at most these shares of the larger one, or of the largest
   * in their layer. */
  double own_rounding, layer_rounding;
} dg_merge_rules;

/* The faulty pairs of the first layer that has any, and the lowest of them, counted from 1. */
typedef struct {
  int64_t count;
  int32_t layer, i, j;
  double values[2];
} dg_fault;

enum { DG_INFINITE, DG_CONFLICT, DG_ASYMMETRY, DG_OVERFLOW, DG_FAULT_KINDS };

typedef struct {
  int64_t pairs, cells; /* the sizes of dg_cells */
  int64_t loops;        /* not counting those of value 0 */
  int64_t repeats;      /* rows that were merged into an earlier one */
  int64_t cancelled;    /* sums and means of edges that came to 0 */
  dg_hidden hidden;
  dg_fault faults[DG_FAULT_KINDS];
} dg_merge_report;

/* The pairs i < j that are not "none", by j and then by i, and their values that are not 0. Of T
 * layers, variable t is layer t, from i to j if directions are kept; T + t is then from j to i. */
typedef struct {
  int32_t *i, *j;    /* [pairs] counted from 1 */
  int32_t *size;     /* [pairs] the pair's cells, or DG_MISSING for an unobserved pair */
  int32_t *variable; /* [cells] counted from 1, in one order for all pairs */
  double *value;     /* [cells] or NULL, if not wanted */
} dg_cells;

typedef struct {
  int32_t n;
  dg_layers layers;
  dg_merge_rules rules;
  dg_filed sorted;
  double *slack;      /* [layers] the difference that is rounding anywhere in the layer */
  int32_t *binarised; /* [layers] whether binarising changes a value */
  dg_merge_report report;
  dg_merge_report *reports; /* [buckets] whose `pairs` and `cells` are those of earlier buckets */
  /* [threads][2 layers + DG_APART] the cells of the pair at hand. */
  int32_t *variable;
  double *value;
} dg_merger;

/* Completes a merger whose first three fields are set. Its `report` tells the sizes of the cells.
 */
dg_status dg_prepare_merger(dg_context *context, dg_merger *merger);

void dg_write_cells(const dg_context *context, const dg_merger *merger, const dg_cells *cells);

#endif
