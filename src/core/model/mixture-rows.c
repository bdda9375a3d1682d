#include "mixture-rows.h"

/* The multiplications between two polls. */
static const double work_between_polls = 1e8;

/* A row is tallied first, so a cell that many of its pairs share costs one addition. `tally` is
 * left at zero. */
static void sum_row(const dg_row_terms *job, const dg_row *row, int32_t *tally, double *sum) {
  for (int32_t entry = 0; entry < row->size; entry++) {
    tally[(int64_t)(row->code[entry] - 1) * job->k + job->labels[row->node[entry]]]++;
  }
  for (int32_t column = 0; column < job->width; column++) {
    sum[column] = 0;
  }
  for (int32_t entry = 0; entry < row->size; entry++) {
    const int64_t cell = (int64_t)(row->code[entry] - 1) * job->k + job->labels[row->node[entry]];
    const int32_t count = tally[cell];
    for (int32_t column = 0; count > 0 && column < job->width; column++) {
      sum[column] += count * job->terms[cell * job->width + column];
    }
    tally[cell] = 0;
  }
}

dg_status dg_sum_rows(dg_context *context, const dg_graph *graph, const dg_row_terms *job,
                      double *sums) {
  const int64_t cells = (int64_t)job->k * graph->decorations;
  dg_row *rows = dg_new_rows(context, graph, context->threads);
  int32_t *tallies = DG_NEW(context, int32_t, (cells * context->threads));
  if (rows == NULL || tallies == NULL) {
    return DG_NO_MEMORY;
  }
  const double entries = dg_entries(graph) / graph->n + 1;
  const double row_work = entries + DG_MIN(entries, (double)cells) * job->width;
  const int64_t batch = (int64_t)(work_between_polls / row_work) + context->threads;
  for (int64_t first = 0; first < job->size; first += batch) {
    const int64_t end = DG_MIN(first + batch, job->size);
    DG_OMP(parallel for num_threads(dg_threads_for(context, row_work * (double)(end - first))))
    for (int64_t place = first; place < end; place++) {
      dg_row row = rows[dg_thread()];
      dg_read_row(graph, job->nodes[place], &row);
      sum_row(job, &row, tallies + dg_thread() * cells, sums + place * job->width);
    }
    dg_poll(context, (double)end / job->size);
  }
  return DG_OK;
}
