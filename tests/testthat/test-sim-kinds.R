dyads <- function(x, y) cbind(0.6 - (x + y) / 10, x / 10, y / 10, 0.4)

test_that("a directed graphon gives one arc, or the joint table", {
  arc <- as.function(graphon_model(function(x, y) x * (1 - y), directed = "keep"))
  expect_equal(arc(0.8, 0.5), cbind(none = 0.54, out = 0.36, "in" = 0.06, mutual = 0.04))
  joint <- graphon_model(dyads, directed = TRUE)
  expect_equal(as.function(joint)(1, 0), cbind(none = 0.5, out = 0.1, "in" = 0, mutual = 0.4))
  expect_output(print(joint), "directed, binary")
  named <- function(x, y) cbind(mutual = 0.4, "in" = y / 10, out = x / 10, none = 0.6 - (x + y) / 10)
  expect_equal(as.function(graphon_model(named, directed = TRUE))(1, 0), as.function(joint)(1, 0))

  labels <- function(x, y) cbind(none = 0.5, a = x / 4, b = 0.25, c = (1 - x) / 4)
  expect_equal(as.function(graphon_model(labels, directed = TRUE))(1, 0)[[1, "a/c"]], 1 / 16)
  values <- graphon_model(function(x, y) cbind(0.5, x / 2, (1 - x) / 2),
    values = c(0, 5, 2), directed = TRUE
  )
  expect_equal(as.function(values)(1, 0)[[1, "5/2"]], 1 / 4)
  layers <- graphon_model(dyads, layers = c("a", "b"), directed = TRUE)
  expect_equal(as.function(layers)(1, 0)[[1, "a:out+b:in"]], 0.01)
})

test_that("arcs are drawn in their own direction, dense or sparse", {
  withr::local_seed(1)
  for (reach in c(0.01, 0.5)) {
    W <- graphon_model(function(x, y) y > x & y < x + reach, directed = "keep")
    g <- check_graph(sample_decorated_graph(W, 100))
    expect_identical(is_stored_sparse(g$store), reach == 0.01)
    pairs <- rbind(every_pair(100), every_pair(100)[, 2:1])
    arcs <- layer_values(g, store_values(g$store, pairs[, 1], pairs[, 2]))
    expect_equal(arcs, 1 * W$f(g$truth$latent[pairs[, 1]], g$truth$latent[pairs[, 2]]))
  }
})

test_that("a two-mode graph has its own nodes on each side", {
  withr::local_seed(2)
  W <- graphon_model(function(x, y) x < y^2, bipartite = TRUE)
  g <- check_graph(sample_decorated_graph(W, c(12, 30)))
  expect_equal(g$nodes$name[12:13], c("r12", "c1"))
  pairs <- expand.grid(i = 1:12, j = 13:42)
  linked <- W$f(g$truth$latent[pairs$i], g$truth$latent[pairs$j])
  expect_equal(store_values(g$store, pairs$i, pairs$j), 1 * linked)
  expect_equal(sample_decorated_graph(W, 5)$store$rows, 5)
  expect_equal(sample_decorated_graph(W, latent = list(0.1, c(0.5, 1)))$truth$latent, c(0.1, 0.5, 1))
})

test_that("weights have their laws and their correlation, in layers and directions", {
  withr::local_seed(3)
  W <- graphon_model(
    function(x, y) list(beer = list(lambda = 2), wine = list(meanlog = 3 * x)),
    layers = c("wine", "beer"), weights = list(beer = "pois", wine = "lnorm"), directed = "keep",
    correlation = 0.6
  )
  g <- check_graph(sample_decorated_graph(W, 120))
  expect_equal(weight_variables(g)$name, c("wine", "beer", "wine_reverse", "beer_reverse"))
  pairs <- store_pairs(g$store)
  scores <- log(pairs$value[, c(1, 3)]) - 3 * g$truth$latent[c(pairs$i, pairs$j)]
  expect_gt(ks.test(scores[, 2], "pnorm")$p.value, 1e-3)
  expect_equal(cor(scores)[1, 2], 0.6, tolerance = 0.05)
  expect_binomial(tabulate(pairs$value[, 2] + 1, 5), choose(120, 2), dpois(0:4, 2))
  expect_gt(cor(scores[, 1], pairs$value[, 2]), 0.5)
})

test_that("kinds that do not fit the function are refused", {
  rate <- function(x, y) list(rate = 1 + x)
  tilted <- function(x, y) cbind(0.5, x / 4, (1 - x) / 4, 0.25)
  expect_refusal(graphon_model(function(x, y) x), "directed = \"keep\"")
  expect_refusal(graphon_model(tilted, directed = "keep"), "swap the two arcs")
  expect_refusal(graphon_model(dyads, directed = "either"), "keep")
  expect_refusal(graphon_model(dyads, directed = TRUE, correlation = 0.5), "joint probabilities")
  expect_refusal(graphon_model(rate, weights = "exp", directed = TRUE, correlation = 2), "-1 to 1")
  expect_refusal(graphon_model(rate, c("a", "b"), weights = "exp"), "each of the layers")
  expect_refusal(graphon_model(rate, c("a", "b"), weights = rep("exp", 3)), "one for each")
  web <- graphon_model(function(x, y) x, bipartite = TRUE)
  expect_refusal(sample_decorated_graph(example_graphon("W1"), c(5, 5)), "bipartite = TRUE")
  expect_refusal(sample_decorated_graph(web, c(5, 0)), "`n`")
  expect_refusal(sample_decorated_graph(web, latent = c(0.1, 0.2)), "list of the rows")
  expect_refusal(sample_decorated_graph(web, 2:3, list(1:3 / 4, 1:2 / 4)), "one position per node")
})
