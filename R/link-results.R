# The false positive rates at which ROC curves are kept: closer together near zero, where the curves
# are steep.
roc_grid <- seq(0, 1, length.out = 101)^2

# `least` is the smallest probability that the log-loss takes.
measure_scores <- function(scored, link, least) {
  result <- list(
    pairs = length(link), links = sum(link), auc = NA_real_, log_loss = NA_real_,
    roc = rep(NA_real_, length(roc_grid))
  )
  if (!is.null(scored$prob)) {
    result$log_loss <- -mean(log(pmax(ifelse(link, scored$prob, 1 - scored$prob), least)))
  }
  if (any(link) && !all(link)) {
    curve <- roc_curve(scored$score, link)
    result$auc <- sum(diff(curve$x) * (curve$y[-1] + curve$y[-length(curve$y)]) / 2)
    result$roc <- stats::approx(curve$x, curve$y, roc_grid, ties = "ordered")$y
  }
  result
}

# Tied scores make one sloping segment, whose area counts each tie half. Scores that differ only by
# rounding are tied.
roc_curve <- function(score, link) {
  score <- signif(score, 12)
  level <- match(score, sort(unique(score), decreasing = TRUE))
  rate <- function(keep) c(0, cumsum(tabulate(level[keep], max(level)))) / sum(keep)
  list(x = rate(!link), y = rate(link))
}

# `measures` has an element for each mask and estimator, the estimators varying fastest.
new_link_prediction <- function(measures, estimators, task) {
  fields <- bind_fields(measures)
  results <- data.frame(
    repetition = rep(seq_len(length(measures) / length(estimators)), each = length(estimators)),
    estimator = factor(estimators, estimators), fields[c("pairs", "links", "auc", "log_loss")]
  )
  roc <- matrix(fields$roc, nrow(results), byrow = TRUE)
  structure(list(results = results, roc = roc, task = task), class = "link_prediction")
}

#' @export
as.data.frame.link_prediction <- function(x, ...) {
  x$results
}

#' @export
summary.link_prediction <- function(object, ...) {
  results <- object$results
  over_masks <- function(column, statistic) {
    as.vector(tapply(results[[column]], results$estimator, function(value) {
      if (all(is.na(value))) NA_real_ else statistic(value[!is.na(value)])
    }))
  }
  data.frame(
    estimator = levels(results$estimator),
    auc = over_masks("auc", mean), auc_sd = over_masks("auc", stats::sd),
    log_loss = over_masks("log_loss", mean), log_loss_sd = over_masks("log_loss", stats::sd),
    masks = tabulate(results$estimator[!is.na(results$auc)], nlevels(results$estimator))
  )
}

#' @export
print.link_prediction <- function(x, ...) {
  task <- x$task
  masks <- x$results[!duplicated(x$results$repetition), ]
  table <- summary(x)
  with_sd <- function(mean, sd, digits) {
    spread <- ifelse(is.na(sd), "", sprintf(" (%.*f)", digits, sd))
    paste0(sprintf("%.*f", digits, mean), spread)
  }
  one_kind <- sum(is.na(masks$auc))
  writeLines(c(
    strwrap(describe_target(task)),
    strwrap(sprintf(
      "%s of %s, hiding on average %s pairs, %s of them links",
      count_of(nrow(masks), "mask"), count_of(task$chosen, "node"),
      format_count(round(mean(masks$pairs))), format_count(round(mean(masks$links), 1))
    )),
    "",
    paste(
      format(c("", table$estimator)),
      format(c("AUC (sd)", with_sd(table$auc, table$auc_sd, 3))),
      c("log-loss (sd)", with_sd(table$log_loss, table$log_loss_sd, 4)),
      sep = "  "
    ),
    if (one_kind > 0) {
      c("", strwrap(paste(
        "The AUC leaves out", count_of(one_kind, "mask"), "that hid no link, or only links.",
        "A larger share of `nodes` makes that rarer."
      )))
    },
    if (anyNA(table$log_loss)) c("", "A log-loss is NA where there is no probability to judge.")
  ))
  invisible(x)
}

describe_target <- function(task) {
  paste0(
    "Prediction of links", if (!is.null(task$layer)) paste(" in", list_of(task$layer, "layer")),
    if (length(task$given) > 0) paste(", given", list_of(task$given, "layer"))
  )
}
