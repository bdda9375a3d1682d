# The false positive rates at which ROC curves are kept: closer together near zero, where the curves
# are steep.
roc_grid <- seq(0, 1, length.out = 101)^2

# `least` is the smallest probability that the log-loss takes, and each pair stands for `weight`.
measure_scores <- function(scored, link, least, weight = rep(1, length(link))) {
  result <- list(
    pairs = length(link), links = sum(link), auc = NA_real_, log_loss = NA_real_,
    average_precision = NA_real_, expected = NA_real_, roc = rep(NA_real_, length(roc_grid))
  )
  if (!is.null(scored$prob)) {
    loss <- -log(pmax(ifelse(link, scored$prob, 1 - scored$prob), least))
    result$log_loss <- stats::weighted.mean(loss, weight)
    result$expected <- sum(weight * scored$prob)
  }
  if (any(link) && !all(link)) {
    above <- counts_above(scored$score, link, weight)
    x <- c(0, above$others) / max(above$others)
    y <- c(0, above$links) / max(above$links)
    # Tied scores make one sloping segment, whose area counts each tie half.
    result$auc <- sum(diff(x) * (y[-1] + y[-length(y)]) / 2)
    result$average_precision <- sum(diff(y) * above$links / (above$links + above$others))
    result$roc <- stats::approx(x, y, roc_grid, ties = "ordered")$y
  }
  result
}

# For each distinct score from the highest down, the links and the other pairs that reach it. Scores
# that differ only by rounding are tied.
counts_above <- function(score, link, weight) {
  score <- signif(score, 12)
  ranking <- order(score, decreasing = TRUE)
  last <- !duplicated(score[ranking], fromLast = TRUE)
  lapply(list(links = link, others = !link), function(kind) cumsum((weight * kind)[ranking])[last])
}

# `measures` has an element for each mask and estimator, the estimators varying fastest.
new_link_prediction <- function(measures, estimators, task) {
  task$labels <- attr(estimators, "labels")
  estimators <- names(estimators)
  fields <- bind_fields(measures)
  results <- data.frame(
    repetition = rep(seq_len(length(measures) / length(estimators)), each = length(estimators)),
    estimator = factor(estimators, estimators), fields[names(fields) != "roc"]
  )
  roc <- matrix(fields$roc, nrow(results), byrow = TRUE)
  structure(list(results = results, roc = roc, task = task), class = "link_prediction")
}

#' @export
as.data.frame.link_prediction <- function(x, ...) {
  finish_frame(x$results, ...)
}

#' @export
summary.link_prediction <- function(object, ...) {
  warn_unused_dots(...)
  results <- object$results
  over_masks <- function(column, statistic) {
    values <- results[[column]] %||% rep(NA_real_, nrow(results)) # a saved result may lack one
    as.vector(tapply(values, results$estimator, function(value) {
      if (all(is.na(value))) NA_real_ else statistic(value[!is.na(value)])
    }))
  }
  data.frame(
    estimator = levels(results$estimator),
    auc = over_masks("auc", mean), auc_sd = over_masks("auc", stats::sd),
    log_loss = over_masks("log_loss", mean), log_loss_sd = over_masks("log_loss", stats::sd),
    masks = tabulate(results$estimator[!is.na(results$auc)], nlevels(results$estimator)),
    average_precision = over_masks("average_precision", mean),
    average_precision_sd = over_masks("average_precision", stats::sd),
    label = object$task[["labels"]] %||% levels(results$estimator)
  )
}

#' @export
print.link_prediction <- function(x, ...) {
  warn_unused_print_dots(...)
  task <- x$task
  masks <- x$results[!duplicated(x$results$repetition), ]
  table <- summary(x)
  with_sd <- function(mean, sd, digits) {
    spread <- ifelse(is.na(sd), "", sprintf(" (%.*f)", digits, sd))
    paste0(sprintf("%.*f", digits, mean), spread)
  }
  # A large sparse graph's losses are tiny.
  least_loss <- min(table$log_loss[table$log_loss > 0], 1, na.rm = TRUE)
  loss_digits <- min(max(4, 2 - floor(log10(least_loss))), 10)
  one_kind <- sum(is.na(masks$auc))
  writeLines(c(
    strwrap(describe_target(task)),
    strwrap(sprintf(
      "%s of %s, scoring on average %s pairs, %s of them links",
      count_of(nrow(masks), "mask"), describe_mask(task),
      format_count(round(mean(masks$pairs))), format_count(round(mean(masks$links), 1))
    )),
    "",
    paste(
      format(c("", table$label)),
      format(c("AUC (sd)", with_sd(table$auc, table$auc_sd, 3))),
      format(c("log-loss (sd)", with_sd(table$log_loss, table$log_loss_sd, loss_digits))),
      c("average precision (sd)", with_sd(table$average_precision, table$average_precision_sd, 3)),
      sep = "  "
    ),
    if (one_kind > 0) {
      c("", strwrap(paste(
        "The AUC leaves out", count_of(one_kind, "mask"), "that hid no link, or only links.",
        "Hiding more pairs makes that rarer."
      )))
    },
    if (anyNA(table$log_loss)) c("", "A log-loss is NA where there is no probability to judge.")
  ))
  invisible(x)
}

describe_mask <- function(task) {
  remove <- task[["remove"]]
  if (is.null(remove)) count_of(task$chosen, "node") else paste0(100 * remove, "% of the edges")
}

describe_target <- function(task) {
  paste0(
    "Prediction of links", if (!is.null(task$layer)) paste(" in", list_of(task$layer, "layer")),
    if (length(task$given) > 0) paste(", given", list_of(task$given, "layer"))
  )
}
