#include "groups.h"

#include <string.h>

#include "../core/graph/encode.h"
#include "../core/groups/align.h"
#include "../core/groups/posterior.h"
#include "../core/groups/search.h"
#include "../core/groups/tree.h"

enum { MAX_GROUPS = 20000, MAX_CHAINS = 1024, MAX_SWEEPS = 10000000 };

static dg_graph observed_rows(const dg_context *context, SEXP store) {
  const dg_graph graph = ffi_graph(context, store);
  if (graph.codes != NULL) {
    ffi_invalid("store");
  }
  for (int32_t entry = 0; entry < graph.start[graph.n]; entry++) {
    if (graph.code[entry] < 0) {
      ffi_invalid("store");
    }
  }
  return graph;
}

static const double *positive_doubles(SEXP list, const char *name, int32_t length) {
  const double *values = ffi_doubles(ffi_field(list, name), length, name);
  for (int32_t i = 0; i < length; i++) {
    if (!R_FINITE(values[i]) || values[i] <= 0) {
      ffi_invalid(name);
    }
  }
  return values;
}

static dg_network read_network(const dg_context *context, SEXP x) {
  dg_network network = {.edges = observed_rows(context, ffi_field(x, "edges")),
                        .gaps = observed_rows(context, ffi_field(x, "gaps"))};
  /* A move takes from the counts what the other ends added, so they must agree. */
  ffi_check(dg_check_symmetry(context, &network.edges));
  network.classes = network.edges.decorations - 1;
  if (network.classes < 1 || network.gaps.n != network.edges.n ||
      network.gaps.rows != network.edges.rows) {
    ffi_invalid("store");
  }
  network.stratum_size = ffi_int(ffi_field(x, "stratum_size"), 1, network.classes, "stratum_size");
  for (int32_t mark = 0; mark < network.classes; mark++) {
    if (network.classes % network.stratum_size != 0 ||
        dg_mirror_class(&network, mark) / network.stratum_size != mark / network.stratum_size) {
      ffi_invalid("stratum_size");
    }
  }
  network.gap = positive_doubles(x, "gap", network.gaps.decorations - 1);
  network.activity = positive_doubles(x, "activity", network.edges.n);
  network.share = positive_doubles(x, "share", network.classes);
  for (int32_t i = 0; i < network.edges.n; i++) {
    network.volume += network.activity[i];
  }
  return network;
}

/* No group may be empty, and the groups of row nodes must come first. `seen` is [capacity]. */
static void check_partition(const dg_starts *starts, const int32_t *label, bool *seen) {
  const dg_graph *edges = &starts->network->edges;
  int32_t k = 0;
  int32_t row_groups = 0;
  int32_t filled = 0;
  memset(seen, 0, starts->capacity * sizeof(bool));
  for (int32_t i = 0; i < edges->n; i++) {
    k = DG_MAX(k, label[i] + 1);
    filled += !seen[label[i]];
    seen[label[i]] = true;
    if (i < edges->rows) {
      row_groups = k;
    } else if (label[i] < row_groups) {
      ffi_invalid("labels");
    }
  }
  if (filled < k) {
    ffi_invalid("labels");
  }
}

static dg_starts read_starts(dg_context *context, const dg_network *network, SEXP x) {
  const int32_t n = network->edges.n;
  dg_starts starts = {.network = network};
  starts.count = ffi_length(ffi_field(x, "seeds"), 1, MAX_CHAINS, "seeds");
  starts.seeds = ffi_ints(ffi_field(x, "seeds"), starts.count, "seeds");
  starts.capacity = ffi_int(ffi_field(x, "capacity"), 1, DG_MIN(n, MAX_GROUPS), "capacity");
  starts.labels = ffi_indices(context, ffi_field(x, "labels"), (R_xlen_t)n * starts.count,
                              starts.capacity, "labels");
  bool *seen = (bool *)R_alloc(starts.capacity, sizeof(bool));
  for (int32_t chain = 0; chain < starts.count; chain++) {
    check_partition(&starts, starts.labels + (R_xlen_t)chain * n, seen);
  }
  return starts;
}

static int32_t read_count(SEXP settings, const char *name, int32_t least) {
  return ffi_int(ffi_field(settings, name), least, MAX_SWEEPS, name);
}

static void read_wanted(SEXP k, const dg_starts *starts, int32_t *wanted) {
  const dg_graph *edges = &starts->network->edges;
  const int32_t sides = 1 + (edges->rows > 0);
  const int32_t nodes[] = {sides == 2 ? edges->rows : edges->n, edges->n - edges->rows};
  const int32_t *given = ffi_ints(k, sides, "k");
  int64_t halves = 0;
  for (int32_t side = 0; side < sides; side++) {
    wanted[side] = given[side];
    halves += DG_MIN(2 * (int64_t)given[side], nodes[side]);
    if (given[side] < 1 || given[side] > nodes[side] || halves > starts->capacity) {
      ffi_invalid("k");
    }
  }
}

static SEXP search_groups(dg_context *context, const SEXP *arguments) {
  const dg_network network = read_network(context, arguments[0]);
  const dg_starts starts = read_starts(context, &network, arguments[1]);
  SEXP settings = arguments[2];
  dg_group_search search = {.cycles = read_count(settings, "cycles", 0),
                            .patience = read_count(settings, "patience", 1),
                            .sweeps = read_count(settings, "sweeps", 0),
                            .blind = ffi_flag(ffi_field(settings, "blind"), "blind")};
  int32_t wanted[] = {0, 0};
  if (ffi_field(settings, "k") != R_NilValue) {
    read_wanted(ffi_field(settings, "k"), &starts, wanted);
    search.wanted = wanted;
  }
  const char *names[] = {"labels", "log_probability", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  search.labels =
      INTEGER(SET_VECTOR_ELT(result, 0, Rf_allocMatrix(INTSXP, network.edges.n, starts.count)));
  search.log_probability = REAL(SET_VECTOR_ELT(result, 1, Rf_allocVector(REALSXP, starts.count)));
  ffi_check(dg_search_groups(context, &starts, &search));
  ffi_one_based(VECTOR_ELT(result, 0));
  UNPROTECT(1);
  return result;
}

SEXP ffi_search_groups(SEXP network, SEXP starts, SEXP settings, SEXP options) {
  return ffi_run(options, search_groups, (SEXP[]){network, starts, settings});
}

static SEXP group_tree(dg_context *context, const SEXP *arguments) {
  const dg_network network = read_network(context, arguments[0]);
  const dg_starts starts = read_starts(context, &network, arguments[1]);
  const char *names[] = {"finest", "merges", "log_probability", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  dg_tree tree = {INTEGER(SET_VECTOR_ELT(result, 0, Rf_allocVector(INTSXP, network.edges.n))),
                  {0, (int32_t *)R_alloc(2 * (size_t)starts.capacity, sizeof(int32_t)),
                   (double *)R_alloc(starts.capacity, sizeof(double))},
                  (double *)R_alloc(starts.capacity, sizeof(double))};
  ffi_check(dg_grow_tree(context, &starts, &tree));
  const int32_t merges = tree.merges.size;
  int32_t *nodes = INTEGER(SET_VECTOR_ELT(result, 1, Rf_allocMatrix(INTSXP, 2, merges)));
  for (int32_t place = 0; place < 2 * merges; place++) {
    nodes[place] = tree.merges.node[place] + 1;
  }
  memcpy(REAL(SET_VECTOR_ELT(result, 2, Rf_allocVector(REALSXP, merges + 1))), tree.log_probability,
         (merges + 1) * sizeof(double));
  ffi_one_based(VECTOR_ELT(result, 0));
  UNPROTECT(1);
  return result;
}

SEXP ffi_group_tree(SEXP network, SEXP starts, SEXP options) {
  return ffi_run(options, group_tree, (SEXP[]){network, starts});
}

static SEXP sum_partitions(dg_context *context, const SEXP *arguments) {
  const dg_network network = read_network(context, arguments[0]);
  const dg_starts starts = read_starts(context, &network, arguments[1]);
  const int32_t sweeps = ffi_int(arguments[2], 1, MAX_SWEEPS, "sweeps");
  SEXP result = PROTECT(Rf_allocVector(REALSXP, starts.count));
  ffi_check(dg_sum_partitions(context, &starts, sweeps, REAL(result)));
  UNPROTECT(1);
  return result;
}

SEXP ffi_sum_partitions(SEXP network, SEXP starts, SEXP sweeps, SEXP options) {
  return ffi_run(options, sum_partitions, (SEXP[]){network, starts, sweeps});
}

static SEXP draw_groups(dg_context *context, const SEXP *arguments) {
  const dg_network network = read_network(context, arguments[0]);
  const dg_starts starts = read_starts(context, &network, arguments[1]);
  dg_group_draws draws = {
      .warm_up = read_count(arguments[2], "warm_up", 0),
      .spacing = read_count(arguments[2], "spacing", 1),
      .draws = ffi_int(ffi_field(arguments[2], "draws"), 1, INT32_MAX / MAX_CHAINS, "draws")};
  SEXP result = PROTECT(Rf_allocMatrix(INTSXP, network.edges.n, starts.count * draws.draws));
  draws.labels = INTEGER(result);
  ffi_check(dg_draw_groups(context, &starts, &draws));
  UNPROTECT(1);
  return ffi_one_based(result);
}

SEXP ffi_draw_groups(SEXP network, SEXP starts, SEXP settings, SEXP options) {
  return ffi_run(options, draw_groups, (SEXP[]){network, starts, settings});
}

static SEXP align_draws(dg_context *context, const SEXP *arguments) {
  dg_alignment job = {.k = ffi_int(arguments[2], 1, MAX_GROUPS, "k")};
  job.n = ffi_matrix_rows(arguments[0], &job.draws, "draws");
  job.reference = ffi_indices(context, arguments[1], job.n, job.k, "reference");
  job.labels = ffi_indices(context, arguments[0], FFI_ANY_LENGTH, job.k, "draws");
  ffi_check(dg_align_draws(context, &job));
  SEXP result = PROTECT(Rf_allocMatrix(INTSXP, job.n, job.draws));
  memcpy(INTEGER(result), job.labels, XLENGTH(result) * sizeof(int32_t));
  UNPROTECT(1);
  return ffi_one_based(result);
}

SEXP ffi_align_draws(SEXP draws, SEXP reference, SEXP k, SEXP options) {
  return ffi_run(options, align_draws, (SEXP[]){draws, reference, k});
}
