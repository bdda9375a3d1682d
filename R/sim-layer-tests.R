# The result of layer_test() on more than two layers: list(table, layers, data.name).

new_layer_tests <- function(table, layers, design, name) {
  table <- data.frame(
    layer1 = layers[design$one[, 1]], layer2 = layers[design$other[, 1]],
    table[c("estimate", "statistic", "p.value")],
    p.adjusted = stats::p.adjust(table$p.value, "holm"), table[c("leftover_z", "doubtful")]
  )
  structure(list(table = table, layers = layers, data.name = name), class = "layer_tests")
}

# The level at which print() and plot() call an adjusted p-value small.
marked_level <- 0.05

#' @rdname layer_test
#' @export
#' @method tidy layer_tests
tidy.layer_tests <- function(x, ...) {
  warn_unused_dots(...)
  x$table
}

#' @export
print.layer_tests <- function(x, ...) {
  warn_unused_print_dots(...)
  table <- x$table[!is.na(x$table$p.value), ]
  rejected <- table$p.adjusted < marked_level
  untested <- nrow(x$table) - nrow(table)
  writeLines(strwrap(c(
    "Tests of independence of every two layers, given the nodes' positions",
    paste0("data: ", count_of(length(x$layers), "layer"), " of ", x$data.name),
    sprintf(
      "%s of %s rejected at the %g%% level, after Holm's adjustment.",
      format_count(sum(rejected)), count_of(nrow(table), "test"), 100 * marked_level
    ),
    if (any(table$doubtful)) {
      sprintf(
        "Doubtful, as the fit has missed structure: %s, with %s of the rejections.",
        count_of(sum(table$doubtful), "test"), format_count(sum(table$doubtful & rejected))
      )
    },
    if (untested > 0) {
      paste0("Not tested, as a layer never varies: ", count_of(untested, "pair"), " of layers.")
    }
  ), getOption("width"), exdent = 2))
  shown <- utils::head(table[order(-abs(table$statistic)), ], 10)
  cat("\n")
  print(data.frame(
    shown[c("layer1", "layer2")],
    estimate = round(shown$estimate, 3), statistic = round(shown$statistic, 1),
    p.adjusted = format.pval(shown$p.adjusted, digits = 2, eps = 1e-4), doubtful = shown$doubtful
  ), row.names = FALSE)
  if (nrow(shown) < nrow(table)) {
    cat("These are the", nrow(shown), "strongest; tidy() lists all.\n")
  }
  invisible(x)
}
