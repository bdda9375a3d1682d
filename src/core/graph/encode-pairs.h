/* Between lists of pairs and the two kinds of storage. */
#ifndef DG_ENCODE_PAIRS_H
#define DG_ENCODE_PAIRS_H

#include "encode-rows.h"
#include "encode.h"

/* The rows of a sparse graph in which the pairs of `changes`, another one, take their codes from
 * it. There the code `graph->decorations` stands for "none". Returns the number of entries, and
 * only counts them if `rows` is NULL. */
int64_t dg_overwrite_rows(const dg_graph *graph, const dg_graph *changes, const dg_rows *rows);

/* Sets the pairs in dense `codes` [n][n], as dg_build_rows() takes them but for repeats and "none",
 * which are allowed. */
dg_status dg_write_codes(const dg_context *context, const dg_graph *space, const dg_edges *pairs,
                         const int32_t *code, uint8_t *codes);

/* The sparse rows of a dense graph, as in dg_graph. DG_DAMAGED unless they have `entries` entries,
 * which is the size of `node` and `code`. */
dg_status dg_compress(const dg_graph *dense, int32_t entries, int32_t *start, int32_t *node,
                      int32_t *code);

/* The weight of each entry of a sparse graph, from a matrix on the same nodes. */
void dg_gather_weights(const dg_graph *sparse, const dg_matrix *weights, double *weight,
                       double unobserved);

/* The first `count` pairs i < j that are not "none", by j and then by i, counted from 1.
 * dg_list_codes() returns how many it found. */
int64_t dg_list_codes(const dg_graph *graph, int64_t count, int32_t *i, int32_t *j, int32_t *code);
void dg_list_weights(const dg_matrix *weights, int64_t count, int32_t *i, int32_t *j,
                     double *weight, double unobserved);

/* A [columns][rows] table, whose `cells.n` is its number of rows. */
typedef struct {
  dg_matrix cells;
  int32_t columns;
  bool diagonal; /* whether the cells [i][i] count */
} dg_table;

/* The number of cells that are not 0. `flags` says whether all of them are 1. */
int64_t dg_count_nonzero(const dg_context *context, const dg_table *table, bool *flags);

/* Their rows and columns, counted from 1, and their values unless `value` is NULL. */
void dg_list_cells(const dg_context *context, const dg_table *table, int64_t count, int32_t *i,
                   int32_t *j, double *value);

#endif
