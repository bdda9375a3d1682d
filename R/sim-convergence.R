#' How fast the error falls as graphs grow
#'
#' Draws graphs of each size from each graphon, fits each graph under each setting, and measures
#' the errors against the truth. The defaults rerun the simulations of Dufour and Olhede, which
#' takes some minutes; `vignette("convergence")` shows the result.
#'
#' With `fit = fit_graphon`, the default settings are the paper's:
#'
#' | graphon | setting | arguments |
#' |---|---|---|
#' | finite | `k estimated` | `k = "bandwidth"` |
#' | finite | `k from theory` | `k = "theory"` |
#' | weighted | `bins from block size` | `k = "bandwidth", bins = "blocksize"` |
#' | weighted | `bins from theory` | `k = "theory", bins = "theory"` |
#' | weighted | `bins by log-log` | `k = "bandwidth", bins = "loglog"` |
#'
#' Each also passes the graphon's smoothness `alpha`. All settings share each graph.
#'
#' The errors are those of [graphon_error()]: `"mse"` for a finite graphon, and `"wasserstein"` and
#' `"density"` for a weighted one. In theory they fall as `n` to the powers
#' `-2 alpha / (alpha + 1)`, `-2 alpha / (4 alpha + 3)` and `-4 alpha / (4 alpha + 3)`, the first
#' up to a logarithmic factor when `alpha` is 1. The theory assumes a continuous graphon, so one
#' that is found to jump, such as a block model, gets no theoretical slope.
#'
#' The graphs are shared among the workers of your `future::plan()`, if you have set one. The same
#' [set.seed()] gives the same result under any plan.
#'
#' @param graphons Names for [example_graphon()], a [graphon_model()], or a list of either.
#' @param n The numbers of nodes. A two-mode graphon has that many on each side.
#' @param repetitions The number of graphs for each graphon and size.
#' @param fit The estimator: a function of a graph, such as [fit_graphon_ensemble()].
#' @param settings A named list of settings to compare, each a list of arguments for `fit`. By
#'   default, those in Details, or for another estimator one setting with no arguments.
#' @param max_pairs As in [graphon_error()]. The default is 200,000 for `"mse"` and 5,000 for the
#'   others.
#' @param ... For `convergence_study()`, more arguments for `fit`, which override the settings.
#' @return A `convergence_study`, which prints and [plots][plot.convergence_study]. It has
#'   three data frames:
#'   * `errors`: a row for each graph, setting and metric, with the fit's `k` (in two modes, the
#'     mean of the two) and `bins`;
#'   * `means`: the mean `error` over the repetitions, and its standard error `se`;
#'   * `slopes`: the least-squares `slope` of log mean error on log `n`, its standard error `se`
#'     due to the repetitions, and the slope in `theory`.
#' @examples
#' set.seed(1)
#' study <- convergence_study("W1", n = c(100, 200, 400), repetitions = 2)
#' study
#' plot(study)
#' @export
convergence_study <- function(graphons = c(
                                "W1", "W2", "W3", "kumaraswamy", "kumaraswamy_percolated"
                              ),
                              n = seq(500, 5000, by = 500), repetitions = 10, fit = fit_graphon,
                              settings = NULL, max_pairs = NULL, ...) {
  models <- study_models(graphons)
  if (!is.numeric(n) || length(n) == 0) {
    abort_decographon("{.arg n} must hold numbers of nodes, not {describe_value(n)}.")
  }
  n <- sort(unique(vapply(n, check_whole, 0L, min = 2, arg = "n")))
  repetitions <- check_whole(repetitions)
  if (!is.function(fit)) {
    abort_decographon("{.arg fit} must be a function of a graph, not {describe_value(fit)}.")
  }
  check_max_pairs(max_pairs)
  settings <- lapply(models, study_settings, settings, fit, list(...))
  # Repetitions change slowest, so that workers given runs of the jobs get equal loads.
  design <- expand.grid(
    n = n, graphon = names(models), repetition = seq_len(repetitions), stringsAsFactors = FALSE
  )
  pictured <- n[unique(round(seq(1, length(n), length.out = 3)))]
  design$picture <- design$repetition == 1 & design$n %in% pictured
  jobs <- unname(split(design, seq_len(nrow(design))))
  results <- with_progress(NULL, "Convergence study", function(tick) {
    map_seeded(jobs, study_job, models, settings, fit, max_pairs, tick = tick)
  })
  errors <- do.call(rbind, lapply(results, `[[`, "errors"))
  means <- summarise_groups(errors, c("graphon", "metric", "setting", "n"), function(rows) {
    list(error = mean(rows$error), se = stats::sd(rows$error) / sqrt(nrow(rows)))
  })
  # NA where the theory does not apply.
  alphas <- vapply(models, function(model) if (has_jump(model)) NA else model$alpha, 0)
  slopes <- summarise_groups(means, c("graphon", "metric", "setting"), function(rows) {
    c(log_log_slope(rows), theory = theory_slope(rows$metric[1], alphas[[rows$graphon[1]]]))
  })
  shown <- design$picture
  pictures <- split(lapply(results[shown], `[[`, "picture"), design$graphon[shown])
  structure(
    list(
      errors = errors, means = means, slopes = slopes, repetitions = repetitions, models = models,
      pictures = pictures
    ),
    class = "convergence_study"
  )
}

#' @rdname convergence_study
#' @param x A `convergence_study`.
#' @export
print.convergence_study <- function(x, ...) {
  warn_unused_print_dots(...)
  sizes <- unique(x$means$n)
  cat(
    sprintf(
      "A convergence study: %s from %s to %s nodes, %s", count_of(length(sizes), "size"),
      format_count(min(sizes)), format_count(max(sizes)), count_of(x$repetitions, "repetition")
    ),
    "Slopes of log error against log n:",
    sep = "\n"
  )
  table <- x$slopes
  numbers <- c("slope", "se", "theory")
  table[numbers] <- lapply(table[numbers], sprintf, fmt = "%.2f")
  print(table, row.names = FALSE, right = FALSE)
  invisible(x)
}

study_models <- function(graphons) {
  if (inherits(graphons, "graphon_model") || length(graphons) == 0 || is.function(graphons)) {
    graphons <- list(graphons)
  }
  models <- lapply(graphons, function(graphon) {
    if (is.character(graphon)) example_graphon(graphon) else check_model(graphon, "graphons")
  })
  given <- rlang::names2(graphons)
  names(models) <- make.unique(ifelse(given == "", vapply(models, `[[`, "", "name"), given), " ")
  models
}

study_settings <- function(model, settings, fit, overrides) {
  if (is.null(settings)) {
    settings <- if (identical(fit, fit_graphon)) paper_settings(model) else list(default = list())
  }
  named <- is.list(settings) && length(settings) > 0 && rlang::is_dictionaryish(settings)
  if (!named || !all(vapply(settings, is.list, TRUE))) {
    abort_decographon(c(
      "{.arg settings} must be a list of lists of arguments, with distinct names.",
      i = "For example, {.code list(coarse = list(k = 5), fine = list(k = 20))}."
    ))
  }
  lapply(settings, function(setting) c(setting[!names(setting) %in% names(overrides)], overrides))
}

paper_settings <- function(model) {
  lapply(model_kind(model)$study$settings, c, alpha = model$alpha)
}

study_job <- function(job, models, settings, fit, max_pairs) {
  model <- models[[job$graphon]]
  g <- sample_decorated_graph(model, job$n)
  fits <- lapply(settings[[job$graphon]], function(setting) {
    fitted <- check_fit(do.call(function(...) fit(g, ...), setting))
    if (!identical(check_truth(g, fitted)$latent, g$truth$latent)) {
      abort_decographon("{.arg fit} must keep the graph's nodes in their order.")
    }
    fitted
  })
  study <- model_kind(model)$study
  metrics <- study$metrics
  truth <- check_truth(g, fits[[1]])
  errors <- fit_errors(fits, truth, metrics, max_pairs %||% study$pairs)
  for_fits <- function(f) vapply(fits, f, 0, USE.NAMES = FALSE)
  list(
    errors = data.frame(
      graphon = job$graphon, metric = rep(metrics, each = length(fits)), setting = names(fits),
      n = job$n, repetition = job$repetition,
      k = for_fits(function(one) if (has_blocks(one)) mean(one$k) else NA),
      bins = sapply(unname(fits), study$bins), error = as.vector(errors)
    ),
    picture = if (job$picture) estimate_picture(fits[[1]], truth)
  )
}

# The slope is linear in the log means, which are independent with variances (se / mean)^2.
log_log_slope <- function(means) {
  x <- log(means$n) - mean(log(means$n))
  weights <- if (length(x) > 1) x / sum(x^2) else NA
  list(
    slope = sum(weights * log(means$error)), se = sqrt(sum((weights * means$se / means$error)^2))
  )
}

theory_slope <- function(metric, alpha) {
  switch(metric,
    mse = -2 * alpha / (alpha + 1),
    wasserstein = -2 * alpha / (4 * alpha + 3),
    density = -4 * alpha / (4 * alpha + 3)
  )
}

# Whether the graphon jumps along one of a few lines across the square. Each of its small steps is
# halved again and again, keeping the half that changes more. A continuous graphon's change then
# vanishes, and a jump's stays.
has_jump <- function(model, steps = 100, lines = 5, halvings = 30) {
  y <- rep(lattice_points(seq_len(lines), lines)$y, each = steps)
  edges <- seq(0.001, 0.999, length.out = steps + 1)
  along_x <- function(x) model_table(model, x, y)
  along_y <- function(x) model_table(model, y, x)
  any(vapply(list(along_x, along_y), function(table) {
    change <- function(from, to) rowSums(abs(table(from) - table(to)))
    from <- rep(edges[-length(edges)], lines)
    to <- rep(edges[-1], lines)
    first <- change(from, to)
    for (halving in seq_len(halvings)) {
      middle <- (from + to) / 2
      left <- change(from, middle) > change(middle, to)
      to[left] <- middle[left]
      from[!left] <- middle[!left]
    }
    # A rough but continuous graphon, of smoothness 0.1, keeps an eighth of its change.
    any(change(from, to) > first / 4 + 1e-9)
  }, NA))
}
