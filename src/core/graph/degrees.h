/* Degrees: in all, and by decoration for the bandwidth rule. */
#ifndef DG_DEGREES_H
#define DG_DEGREES_H

#include "sides.h"

/* For each node, its edges of any decoration and its unobserved pairs. Both are [n]. */
void dg_total_degrees(const dg_context *context, const dg_graph *graph, int32_t *edges,
                      int32_t *unobserved);

/* degrees[node][place] counts the node's pairs whose code is codes[place], which is in
 * 1..decorations. */
dg_status dg_degrees(dg_context *context, const dg_graph *graph, const int32_t *codes, int32_t size,
                     int32_t *degrees);

/* products[side][place] = d'Ae over the rows of that side's nodes. A is the indicator matrix of
 * codes[place] in 0..decorations - 1, d = degrees[place][0..n) is any numbers, and e is those of
 * the mirror code. codes[0] must be 0. */
dg_status dg_degree_products(dg_context *context, const dg_graph *graph, const int32_t *codes,
                             int32_t size, const int32_t *degrees, double *products);

#endif
