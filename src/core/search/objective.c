#include "objective.h"

#include "../graph/degrees.h"

/* The table of count * log(count) ends here, at the size of a processor's second cache. */
enum { MAX_KNOWN = 1 << 15 };

/* The choice to tabulate follows the degrees and not the storage, so that dense and sparse storage
 * add the same numbers in the same order. */
static bool set_channels(dg_context *context, dg_objective *objective) {
  const dg_graph *graph = objective->graph;
  const int32_t n = graph->n;
  const dg_allocation *mark = context->newest;
  int32_t *edges = DG_NEW(context, int32_t, n);
  int32_t *unobserved = DG_NEW(context, int32_t, n);
  if (edges == NULL || unobserved == NULL) {
    return false;
  }
  dg_total_degrees(context, graph, edges, unobserved);
  int64_t entries = 0;
  bool any_unobserved = false;
  for (int32_t i = 0; i < n; i++) {
    entries += edges[i] + unobserved[i];
    any_unobserved |= unobserved[i] > 0;
  }
  dg_release(context, mark);
  objective->listed = (double)entries / 2;
  objective->edge_channels = graph->decorations - 1;
  objective->channels = objective->edge_channels + any_unobserved;
  const double cells = (double)objective->k * objective->channels;
  objective->tabulated =
      n <= DG_DENSE_MAX_NODES && cells * n <= 3 * (double)entries && cells <= DG_MAX(n / 4.0, 2048);
  return true;
}

bool dg_complete_objective(dg_context *context, dg_objective *objective) {
  const dg_graph *graph = objective->graph;
  const double size = (double)graph->n / objective->k;
  objective->wide = context->wide;
  objective->known = objective->likelihood ? (int32_t)DG_MIN(3 * size * size, MAX_KNOWN) : 0;
  double *terms = DG_NEW(context, double, objective->known);
  int32_t *mirror = DG_NEW(context, int32_t, graph->decorations);
  if (terms == NULL || mirror == NULL || !set_channels(context, objective)) {
    return false;
  }
  for (int32_t count = 1; count < objective->known; count++) {
    terms[count] = count * log(count);
  }
  for (int32_t channel = 0; channel < objective->channels; channel++) {
    const bool turns = graph->mirror != NULL && channel < objective->edge_channels;
    mirror[channel] = turns ? graph->mirror[channel + 1] - 1 : channel;
  }
  objective->terms = terms;
  objective->mirror = mirror;
  return true;
}
