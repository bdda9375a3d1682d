# Saves graphs, fits and ensembles of the current format, with the answers that they give.
#
#   Rscript tools/write-format-fixture.R
#
# Run it from the top of the checkout, with the package installed, once for each new format. Every
# later version must open the file and give the same answers, so it is never written again.
library(decographon)
source("tests/testthat/helper-faults-core.R")
source("tests/testthat/helper-format.R")

set.seed(1)
graphs <- c(small_graphs(n = 20), list(
  sampled = sample_decorated_graph(example_graphon("W1"), n = 20),
  sampled_weights = sample_decorated_graph(example_graphon("kumaraswamy_percolated"), n = 20),
  labelled = decorated_graph(data.frame(from = 101:120, to = c(102:120, 101), label = c("a", "b")))
))
objects <- c(
  graph = graphs,
  fit = lapply(graphs, function(graph) fit_graphon(graph, k = 3, shapes = 4)),
  ensemble = lapply(graphs, function(graph) fit_graphon_ensemble(graph, members = 6))
)

path <- sprintf("tests/testthat/fixtures/format-%d.rds", objects[[1]]$format)
if (file.exists(path)) {
  stop(path, " exists, and must stay as it is.", call. = FALSE)
}
saveRDS(list(objects = objects, answers = lapply(objects, saved_answers)), path, compress = "xz")
