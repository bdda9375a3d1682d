dyads <- function(x, y) cbind(0.6 - (x + y) / 10, x / 10, y / 10, 0.4)

test_that("a directed graphon gives one arc, or the joint table", {
  arc <- as.function(graphon_model(function(x, y) x * (1 - y), directed = "keep"))
  expect_equal(arc(0.8, 0.5), cbind(none = 0.54, out = 0.36, "in" = 0.06, mutual = 0.04))
  joint <- graphon_model(dyads, directed = TRUE)
  expect_equal(as.function(joint)(1, 0), cbind(none = 0.5, out = 0.1, "in" = 0, mutual = 0.4))
  expect_output(print(joint), "directed, binary")
  named <- function(x, y) `colnames<-`(dyads(x, y)[, 4:1, drop = FALSE], rev(direction_names))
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
    expect_identical(is_sparse(g), reach == 0.01)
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
  expect_equal(sample_decorated_graph(W, latent = list(0.1, 2:3 / 10))$truth$latent, 1:3 / 10)
})

test_that("weights have their laws and their correlation, in layers and directions", {
  withr::local_seed(3)
  W <- graphon_model(
    function(x, y) list(beer = list(lambda = 2), wine = list(meanlog = 3 * x)),
    layers = c("wine", "beer"), weights = list(beer = "pois", wine = "lnorm"), directed = "keep",
    correlation = 0.6
  )
  g <- check_graph(sample_decorated_graph(W, 120))
  expect_equal(colnames(g$store$weight), c("wine", "beer", "wine_reverse", "beer_reverse"))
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

test_that("the errors of directed and two-mode fits are the plain sums", {
  withr::local_seed(4)
  directed <- fit_graphon(sample_decorated_graph(graphon_model(dyads, directed = TRUE), 30), k = 3)
  expect_equal(graphon_error(directed), slow_mse(directed))
  undirected <- decorated_graph(as.matrix(directed$graph), directed = "either")
  expect_refusal(graphon_error(fit_graphon(undirected), directed$graph), "different decorations")

  g <- sample_decorated_graph(graphon_model(function(x, y) x * y^2, bipartite = TRUE), c(10, 25))
  fit <- fit_graphon(g, k = 2:3)
  true <- outer(g$truth$latent[1:10], g$truth$latent[11:35]^2)
  expect_equal(graphon_error(fit), 2 * mean((true - fitted(fit, "link")[, , 1])^2))
  flat <- fit_graphon(g, k = 1)
  p <- coef(flat)[[2]]
  exact <- 2 * (1 / 15 - p / 3 + p^2)
  expect_equal(graphon_error(flat, metric = "mise") / exact, 1, tolerance = 1e-3)
})

test_that("the errors of counts in two directions are sums over whole numbers", {
  withr::local_seed(5)
  f <- function(x, y) list(link = 0.8, lambda = 1 + 4 * x)
  W <- graphon_model(f, weights = "pois", directed = TRUE)
  g <- sample_decorated_graph(W, 16)
  fit <- fit_graphon(g, k = 2)
  pairs <- rbind(every_pair(16), every_pair(16)[, 2:1])
  true <- 0.2 + 0.8 * t(outer(0:40, 1 + 4 * g$truth$latent[pairs[, 1]], ppois))
  gap <- true - predict(fit, pairs, "cdf", 0:40)
  errors <- graphon_error(fit, g, c("wasserstein", "density", "mse")) * 16^2
  expect_equal(errors[["wasserstein"]], sum(abs(gap)), tolerance = 1e-4)
  expect_equal(errors[["density"]], sum((gap[, -1] - gap[, -41])^2), tolerance = 1e-4)
  breaks <- fit$alphabet$bins[[1]]$breaks
  below <- cbind(0, gap[, c(0, floor(breaks[-c(1, length(breaks))])) + 1], 0)
  expect_equal(errors[["mse"]], sum((below[, -1] - below[, -ncol(below)])^2))
})

test_that("simulations keep the directions and the sides, dense or sparse", {
  withr::local_seed(6)
  for (scale in c(0.03, 0.6)) {
    for (two_mode in c(FALSE, TRUE)) {
      f <- function(x, y) scale * ifelse(x < y, 1, 0.2)
      g <- sample_decorated_graph(graphon_model(f, directed = !two_mode, bipartite = two_mode), 100)
      fit <- fit_graphon(g, k = 2, shapes = "none")
      link <- fitted(fit, "link")[, , 1]
      is_pair <- two_mode | row(link) != col(link)
      arcs <- Reduce(`+`, lapply(simulate(fit, nsim = 10), as.matrix))[is_pair]
      cell <- round(link[is_pair], 12)
      expect_binomial(rowsum(arcs, cell), 10 * c(table(cell)), sort(unique(cell)))
    }
  }
})

test_that("simulated counts stay counts, and layers stay correlated", {
  withr::local_seed(7)
  W <- graphon_model(
    function(x, y) list(list(lambda = 20), list(link = 0.9, lambda = 5)),
    layers = c("a", "b"), weights = "pois", correlation = 0.8
  )
  g <- sample_decorated_graph(W, 60)
  drawn <- check_graph(simulate(fit_graphon(g, k = 1))[[1]])
  expect_equal(layers_of(drawn), c("a", "b"))
  expect_equal(drawn$store$weight, round(drawn$store$weight))
  expect_equal(cor(drawn$store$weight)[1, 2], cor(g$store$weight)[1, 2], tolerance = 0.08)
})

test_that("a study serves two-mode graphons and several weights", {
  withr::local_seed(8)
  models <- list(
    web = graphon_model(function(x, y) x * y^2, bipartite = TRUE),
    flows = graphon_model(function(x, y) list(rate = 1 + x), weights = "exp", directed = TRUE)
  )
  study <- convergence_study(models, c(15, 60), 1, fit_graphon, list(a = list(k = 2)), 300)
  expect_equal(study$slopes$metric, c("mse", "wasserstein", "density"))
  expect_lt(max(study$slopes$slope), 0)
})
