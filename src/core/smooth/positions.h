/* The nodes' positions given the surface. A node's log-likelihood over the grid is a sum of rows of
 * a table: what it would be with no edge at all, plus a row for each pair that is not "none". So a
 * sweep costs in proportion to the edges. */
#ifndef DG_POSITIONS_H
#define DG_POSITIONS_H

#include "occupancy.h"

/* Sets `logs` from values[channels][b][a]. */
void dg_set_logs(const dg_context *context, dg_positions *positions, const float *values);

/* Draws every node's cell, and with `keep` adds its posterior to `belief`. Returns the expected
 * log-likelihood, less the divergence of the nodes' posteriors from their prior. */
double dg_sweep_positions(const dg_context *context, dg_positions *positions, bool keep,
                          uint64_t *state, double done);

/* `belief` as bytes[n][cells], each the root of a probability on a scale where the node's highest
 * is 255. Held nodes are left as they are. */
void dg_pack_beliefs(const dg_positions *positions, uint8_t *bytes);

#endif
