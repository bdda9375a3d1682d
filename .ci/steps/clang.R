# Prints seeded fits, which no compiler may change. The argument says whether to expect OpenMP.
library(decographon)
built <- decographon_capabilities()
stopifnot(built[["metis"]], built[["openmp"]] == as.logical(commandArgs(trailingOnly = TRUE)))

set.seed(1)
dense <- sample_decorated_graph(example_graphon("W3"), n = 200)
sparse <- decorated_graph(unique(data.frame(from = 1:600, to = 600 + sample(300, 3000, TRUE))))
fits <- suppressWarnings(list(
  fit_graphon(dense), fit_graphon(sparse, k = 4), fit_graphon_smooth(dense, sweeps = 20)
))
for (fit in fits) {
  print(predict(fit, cbind(1:5, 11:15)), digits = 10)
}
