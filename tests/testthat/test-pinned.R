# Seeded fits through public calls, so that moving code shows at once when it changes a result.
# The graphs are dense, or too small for METIS to cut, so the pins hold with and without it.
#
# To change an estimator's results on purpose, name it and run this file:
#   DECOGRAPHON_REPIN=ensemble,links tools/test pinned
pinned_graphs <- withr::with_seed(2, c(graph_kinds(), list(sparse = local({
  ends <- data.frame(from = c(1:22, 1:3), to = c(2:22, 1, 3:5))
  decorated_graph(ends, nodes = data.frame(name = 1:23, age = sqrt(1:23 %% 7)))
}))))

# Sums with uneven weights, which a change at any pair moves.
fingerprint <- function(x) {
  signif(sum(x * sqrt(seq_along(x)), na.rm = TRUE) / length(x), 7)
}

pins_of <- function(fit) {
  answer <- function(code) {
    tryCatch(fingerprint(suppressWarnings(code)), decographon_error = function(error) NA)
  }
  pairs <- data.frame(from = 1:8, to = 9:2)
  layer <- layers_of(fit$graph)[1]
  c(
    prob = answer(fitted(fit)), mean = answer(fitted(fit, "mean")),
    quantile = answer(predict(fit, pairs, "quantile", at = c(0.8, 0.95), layer = layer)),
    given = answer(predict(fit, pairs, "layer", given = list(b = 0))),
    upper = answer(predict(fit, pairs, "link", interval = TRUE)$upper),
    simulated = answer(as.array(simulate(fit, seed = 1)[[1]]))
  )
}

for (name in names(kind_estimators)) {
  test_that(paste("the estimator", name, "gives its pinned results on every kind of graph"), {
    found <- t(vapply(pinned_graphs, function(graph) {
      withr::with_seed(1, pins_of(suppressWarnings(kind_estimators[[name]](graph))))
    }, numeric(6)))
    file <- test_path("fixtures", "pinned", paste0(name, ".csv"))
    if (name %in% strsplit(Sys.getenv("DECOGRAPHON_REPIN"), ",")[[1]]) {
      utils::write.csv(found, file)
    }
    pinned <- as.matrix(utils::read.csv(file, row.names = 1))
    expect_false(anyNA(found[, "prob"]))
    expect_identical(is.na(found), is.na(pinned))
    moved <- which(abs(found - pinned) > 1e-4 * abs(pinned), arr.ind = TRUE)
    expect_identical(paste(rownames(moved), colnames(found)[moved[, 2]]), character())
  })
}
