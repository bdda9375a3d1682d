library(decographon)
library(testthat)
expect_false(any(decographon_capabilities()[c("metis", "openmp")]))

set.seed(1)
group <- sample(rep(1:4, 100))
prob <- ifelse(outer(group, group, "=="), 0.3, 0.005)
upper <- upper.tri(prob) * stats::rbinom(length(prob), 1, prob)
graph <- decorated_graph(upper + t(upper))

fit <- fit_graphon(graph, k = 4, control = graphon_control(threads = 2))
expect_identical(sum(table(block_labels(fit), group) > 0), 4L)
expect_identical(fit$metis, "none")
expect_setequal(fit$trace$init, c("multilevel", "spectral", "random"))
link <- predict(fit_graphon_ensemble(graph), which(upper.tri(prob), arr.ind = TRUE), type = "link")
expect_gt(stats::cor(link[, 1], prob[upper.tri(prob)]), 0.9)
expect_error(
  fit_graphon(graph, control = graphon_control(init = "metis")),
  "apt-get\\s+install\\s+libmetis-dev",
  class = "decographon_error"
)
