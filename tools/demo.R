# The R half of tools/demo, which checks the arguments: none, or "diseasome" and perhaps a file.
library(decographon)
options(rlang_backtrace_on_error = "none")

arguments <- commandArgs(trailingOnly = TRUE)
set.seed(1)
graph <- if (length(arguments) == 0) {
  sample_decorated_graph(example_graphon("W3"), n = 1000)
} else {
  diseasome(file = if (length(arguments) > 1) arguments[2])
}
fit <- fit_graphon(graph)
print(fit)

dir.create("output", showWarnings = FALSE)
writeLines(cli::ansi_strip(utils::capture.output(print(fit))), "output/fit.txt")
ggplot2::ggsave("output/fit.png", ggplot2::autoplot(fit), width = 8, height = 7, dpi = 120)
cat("\nWrote output/fit.txt and output/fit.png.\n")
cat("To use this build in R: .libPaths(\"", .libPaths()[1], "\")\n", sep = "")
