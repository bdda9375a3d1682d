#include "search.h"

#include <string.h>

#include "../core/search/search.h"

enum { MAX_BLOCKS = 20000, MAX_SWEEPS = 10000 };

dg_sides ffi_blocks(SEXP k, const dg_graph *graph, int32_t most) {
  const dg_sides nodes = dg_node_sides(graph);
  const int32_t *blocks = ffi_ints(k, dg_count_sides(nodes), "k");
  for (int32_t side = 0; side < dg_count_sides(nodes); side++) {
    const dg_span span = dg_side_span(nodes, side);
    if (blocks[side] < 1 || blocks[side] > DG_MIN(span.end - span.first, most)) {
      ffi_invalid("k");
    }
  }
  return graph->rows > 0 ? (dg_sides){blocks[0] + blocks[1], blocks[0]} : (dg_sides){blocks[0], 0};
}

static SEXP search(dg_context *context, const SEXP *arguments) {
  const dg_graph graph = ffi_graph(context, arguments[0]);
  SEXP settings = arguments[2];
  const dg_sides blocks = ffi_blocks(ffi_field(settings, "k"), &graph, MAX_BLOCKS);
  const double *min_gain = ffi_doubles(ffi_field(settings, "min_gain"), 2, "min_gain");
  dg_search job = {.k = blocks.size,
                   .row_blocks = blocks.rows,
                   .max_sweeps =
                       ffi_int(ffi_field(settings, "max_sweeps"), 0, MAX_SWEEPS, "max_sweeps"),
                   .tolerance = ffi_double(ffi_field(settings, "tolerance"), "tolerance"),
                   .min_gain = {min_gain[0], min_gain[1]},
                   .single_moves = ffi_flag(ffi_field(settings, "single_moves"), "single_moves"),
                   .likelihood = ffi_flag(ffi_field(settings, "likelihood"), "likelihood"),
                   .keep_all = ffi_flag(ffi_field(settings, "keep_all"), "keep_all")};
  ffi_matrix_rows(arguments[1], &job.starts, "labels");
  const R_xlen_t size = (R_xlen_t)graph.n * job.starts;
  const int32_t *starts = ffi_indices(context, arguments[1], size, job.k, "labels");
  for (R_xlen_t at = 0; graph.rows > 0 && at < size; at++) {
    if ((at % graph.n < graph.rows) != (starts[at] < job.row_blocks)) {
      ffi_invalid("labels");
    }
  }
  if (!(min_gain[0] >= 0 && min_gain[1] >= 0)) {
    ffi_invalid("min_gain");
  }
  const int32_t tables = job.keep_all ? job.starts : 1;
  const double table_size = (double)job.k * job.k * graph.decorations;
  context->bytes_left -= tables * table_size * sizeof(double);
  job.counts = DG_NEW(context, double *, tables);
  ffi_check(job.counts == NULL || table_size > INT32_MAX / 2.0 ? DG_NO_MEMORY : DG_OK);

  const char *names[] = {"labels", "losses", "sweeps", "counts", "best", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  job.labels = INTEGER(SET_VECTOR_ELT(result, 0, Rf_allocMatrix(INTSXP, graph.n, job.starts)));
  job.losses =
      REAL(SET_VECTOR_ELT(result, 1, Rf_allocMatrix(REALSXP, job.max_sweeps + 1, job.starts)));
  job.sweeps = INTEGER(SET_VECTOR_ELT(result, 2, Rf_allocVector(INTSXP, job.starts)));
  SEXP counts = SET_VECTOR_ELT(result, 3, Rf_allocVector(VECSXP, tables));
  for (int32_t table = 0; table < tables; table++) {
    job.counts[table] = REAL(
        SET_VECTOR_ELT(counts, table, Rf_alloc3DArray(REALSXP, job.k, job.k, graph.decorations)));
  }
  memcpy(job.labels, starts, size * sizeof(int32_t));
  memset(job.losses, 0, XLENGTH(VECTOR_ELT(result, 1)) * sizeof(double));
  ffi_check(dg_run_search(context, &graph, &job));
  ffi_one_based(VECTOR_ELT(result, 0));
  SET_VECTOR_ELT(result, 4, Rf_ScalarInteger(job.best + 1));
  UNPROTECT(1);
  return result;
}

SEXP ffi_search(SEXP store, SEXP labels, SEXP settings, SEXP options) {
  return ffi_run(options, search, (SEXP[]){store, labels, settings});
}
