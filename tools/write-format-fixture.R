# Saves graphs, fits and ensembles of the current format, with the answers that they give.
#
#   Rscript tools/write-format-fixture.R
#
# Run it from the top of the checkout, with the package installed, once for each new format. Every
# later version must open the file and give the same answers, so it is never written again.
library(decographon)
source("tests/testthat/helper-format.R")
source("tests/testthat/helper-kinds.R")

set.seed(1)
kinds <- graph_kinds()
graphs <- c(kinds, list(
  sampled = sample_decorated_graph(example_graphon("W1"), n = 20),
  counts = decorated_graph(data.frame(from = 101:130, to = c(102:130, 101), weight = 1:30))
))
# The larger kinds of fit take a few graphs, which between them have every feature.
some <- kinds[c("multiplex", "directed weighted", "two-mode binary")]
size <- stats::rlnorm(24, 0, 1.5)
giants <- decorated_graph(outer(size, size) * stats::rlnorm(24^2, 0, 0.3), directed = "keep")
smooth_giants <- fit_graphon_smooth(giants, sweeps = 5, chains = 1)
objects <- c(
  graph = graphs,
  fit = lapply(graphs, function(graph) fit_graphon(graph, k = 3, shapes = 4)),
  ensemble = lapply(some, fit_graphon_ensemble, members = 4),
  covariates = lapply(some, fit_graphon, k = 2, covariates = ~ absdiff("age")),
  smooth = lapply(some, fit_graphon_smooth, sweeps = 5, chains = 1),
  links = lapply(some, fit_links, members = 2),
  groups = lapply(some, fit_groups, k = 2, chains = 2, sweeps = 10),
  node_weights = list(ensemble = fit_graphon_ensemble(giants, members = 2), smooth = smooth_giants)
)

path <- sprintf("tests/testthat/fixtures/format-%d.rds", objects[[1]]$format)
if (file.exists(path)) {
  stop(path, " exists, and must stay as it is.", call. = FALSE)
}
saveRDS(list(objects = objects, answers = lapply(objects, saved_answers)), path, compress = "xz")
