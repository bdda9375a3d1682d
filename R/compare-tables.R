# Where two graphs differ, as tables.

# The columns that both tables have, for the best cell of each place in a `scan`.
change_table <- function(scan, measured, measure, name) {
  best <- scan$best
  values <- do.call(cbind, measured[c("sizes", "counts", "net")])
  sums <- as.matrix(Matrix::crossprod(best$members, values))
  is_weight <- measured$measures$kind[measure] == "weight"
  sizes <- sums[, 1:2, drop = FALSE]
  sizes[is_weight, ] <- sizes[is_weight, ] / sums[is_weight, 3:4]
  sizes[is.nan(sizes)] <- NA
  data.frame(
    measure = name, x = sizes[, 1], y = sizes[, 2],
    estimate = ifelse(is_weight, sizes[, 2] - sizes[, 1], sums[, 5]), statistic = best$z,
    p.value = best$p, p.adjusted = tail_share(abs(best$z), scan$largest)
  )
}

clearest_first <- function(table) {
  table <- table[order(-abs(table$statistic)), ]
  rownames(table) <- NULL
  table
}

node_changes <- function(scan, measured, nodes, space) {
  measures <- measured$measures
  blocks <- sort(unique(nodes$block))
  aspect <- arrayInd(scan$best$aspect, c(nrow(measures), 2, length(blocks) + 1))
  way <- if (space$directed) aspect[, 2] + 1 else rep(1, nrow(aspect))
  partners <- ifelse(
    aspect[, 3] == 1, c("", " out", " in")[way],
    paste(c(" with", " to", " from")[way], "block", blocks[pmax(aspect[, 3] - 1, 1)])
  )
  changes <- change_table(scan, measured, aspect[, 1], paste0(measures$name[aspect[, 1]], partners))
  # Nodes without any edge have no cell.
  unchanged <- data.frame(
    measure = measures$name[1], x = 0, y = 0, estimate = 0, statistic = 0, p.value = 1,
    p.adjusted = 1
  )
  row <- match(seq_len(space$n), scan$best$place, nomatch = nrow(changes) + 1)
  names(nodes)[1] <- "node"
  clearest_first(list2DF(c(nodes, lapply(rbind(changes, unchanged), `[`, row))))
}

block_changes <- function(scan, measured, block) {
  blocks <- sort(unique(block))
  ends <- arrayInd(scan$best$place, rep(length(blocks), 2))
  measure <- scan$best$aspect
  clearest_first(data.frame(
    block1 = blocks[ends[, 1]], block2 = blocks[ends[, 2]],
    change_table(scan, measured, measure, measured$measures$name[measure])
  ))
}

#' @rdname compare_graphs
#' @export
#' @method tidy graph_comparison
tidy.graph_comparison <- function(x, type = "test", ...) {
  check_no_dots(...)
  if (check_choice(type, c("test", "nodes", "blocks")) != "test") {
    return(x[[type]])
  }
  data.frame(
    estimate1 = x$estimate[[1]], estimate2 = x$estimate[[2]], statistic = x$statistic[[1]],
    p.value = x$p.value, parameter = x$parameter[[1]], method = x$method
  )
}

#' @export
print.graph_comparison <- function(x, digits = getOption("digits"), ...) {
  warn_unused_print_dots(...)
  NextMethod()
  changed <- vapply(x[c("nodes", "blocks")], function(table) sum(table$p.adjusted <= 0.05), 0L)
  cat(sprintf(
    "Changed, at p.adjusted <= 0.05: %s of %s, and %s of %s.\n",
    format_count(changed[1]), count_of(nrow(x$nodes), "node"),
    format_count(changed[2]), count_of(nrow(x$blocks), "block pair")
  ))
  writeLines(strwrap(c('tidy(test, "nodes") and tidy(test, "blocks") say where.', x$notes)))
  invisible(x)
}

#' @export
#' @importFrom stats anova
anova.graphon_fit <- function(object, ...) {
  abort_decographon(c(
    "{.fn anova} does not apply to these fits: their blocks were searched for, so a likelihood ratio
     has no known distribution.",
    i = "To ask whether two networks differ, use {.fn compare_graphs}.",
    i = "To ask which estimator predicts one network better, use {.fn link_prediction}."
  ))
}
