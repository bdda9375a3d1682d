#' Running on many cores or machines
#'
#' One fit runs on threads: see [graphon_control()]. Work that falls into independent jobs also
#' follows the [future::plan()] that you have set, if the future.apply package is installed. The
#' jobs are an ensemble's members, the candidates of `k = "cv"`, and the repetitions of
#' [link_prediction()] and [convergence_study()].
#'
#' `future::plan("multisession", workers = 4)` uses four local R processes, and
#' `future::plan(future.batchtools::batchtools_slurm)` a Slurm cluster. Each worker needs
#' decographon installed, and uses the threads that `control` asks for. It is sent the options
#' of [decographon_limits], and the global objects and attached packages that your own functions
#' name.
#'
#' Each job has its own random number stream, so one [set.seed()] gives the same result under any
#' plan.
#' @name decographon_parallel
#' @examplesIf requireNamespace("future.apply", quietly = TRUE)
#' g <- sample_decorated_graph(example_graphon("W1"), n = 100)
#' old <- future::plan("sequential") # or "multisession"
#' fit <- fit_graphon_ensemble(g, members = 8)
#' future::plan(old)
NULL

# lapply(), with a random number stream for each element. `tick` is told the share that is done.
map_seeded <- function(x, f, ..., tick = NULL) {
  seeds <- draw_seeds(length(x))
  jobs <- Map(function(item, seed) list(item = item, seed = seed), x, seeds)
  if (length(jobs) > 1 && has_future_plan()) {
    needs <- job_needs(list(f, ...))
    own <- options()[startsWith(names(options()), "decographon.")]
    # NULL tells future that the jobs see to their own streams.
    return(keeping_seed(future.apply::future_lapply(
      jobs, run_remote_job, own, f, ...,
      future.seed = NULL, future.globals = needs$globals,
      future.packages = union("decographon", needs$packages)
    )))
  }
  results <- vector("list", length(jobs))
  for (place in seq_along(jobs)) {
    results[place] <- list(run_job(jobs[[place]], f, ...))
    if (!is.null(tick)) tick(place / length(jobs))
  }
  stats::setNames(results, names(jobs))
}

run_remote_job <- function(job, own_options, f, ...) {
  before <- options(own_options)
  on.exit(options(before))
  run_job(job, f, ...)
}

run_job <- function(job, f, ...) {
  keeping_seed({
    set.seed(job$seed, "Mersenne-Twister", "Inversion", "Rejection")
    f(job$item, ...)
  })
}

# Evaluates `code` and puts the generator back as it was, its kind included.
keeping_seed <- function(code) {
  if (!exists(".Random.seed", globalenv(), inherits = FALSE)) {
    stats::runif(1)
  }
  before <- get(".Random.seed", globalenv())
  on.exit(assign(".Random.seed", before, globalenv())) # nolint: object_name_linter.
  code
}

# Nobody can have set a plan without loading future.
has_future_plan <- function() {
  if (!isNamespaceLoaded("future") || inherits(future::plan(), "sequential")) {
    return(FALSE)
  }
  check_package("future.apply", "to follow a future plan")
  TRUE
}

draw_seeds <- function(count) {
  sample.int(.Machine$integer.max, count, replace = TRUE)
}
