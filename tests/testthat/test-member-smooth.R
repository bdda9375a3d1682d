member_of <- function(g, draws = 0) {
  problem <- graph_problem(g, "auto", 2, 1, 1L)
  order <- order(g$truth$latent)
  model <- smooth_model(smooth_classes(problem, cbind(order)), 32L)
  run_chain(problem, model, list(order = order), 12, draws = draws)$member
}

kinds_of_graph <- function() {
  list(
    sample_decorated_graph(example_graphon("W3"), 60),
    sample_decorated_graph(ranking_graphon(directed = "keep"), 60),
    sample_decorated_graph(ranking_graphon(bipartite = TRUE), c(25, 35))
  )
}

test_that("a smooth member's probabilities are those of its formulas", {
  set.seed(1)
  for (g in kinds_of_graph()) {
    member <- member_of(g)
    prob <- mix_members(list(member), 1, NULL, c(3, 20, 41), c(41, 60, 3))
    expect_equal(prob[1, ], plain_smooth(member, 3, 41), tolerance = 1e-5)
    expect_equal(prob[2, ], plain_smooth(member, 20, 60), tolerance = 1e-5)
    expect_equal(prob[3, ], prob[1, mirror_of(g)], tolerance = 1e-14)
    expect_identical(drop(mix_members(list(member), 1, NULL, 20, 60, 2L)), prob[2, 2])
  }
  expect_identical(mix_members(list(member), 1, NULL, 1, 2), cbind(1, 0))
})

test_that("no pair's probability of an edge is above the member's bound", {
  set.seed(1)
  for (g in kinds_of_graph()) {
    member <- member_of(g)
    bound <- member_kind(member)$bound(member, NULL)
    pairs <- expand.grid(i = 1:60, j = 1:60)
    link <- 1 - mix_members(list(member), 1, NULL, pairs$i, pairs$j)[, 1]
    expect_true(all(link <= bound$link[cbind(bound$labels[pairs$i], bound$labels[pairs$j])]))
  }
})

test_that("a node that is placed afresh lands where the chain had it", {
  set.seed(1)
  g <- sample_decorated_graph(example_graphon("W1"), 150)
  member <- member_of(g, draws = 8)
  old <- 31:150
  part <- member
  part$beliefs <- member$beliefs[, old]
  part$drawn_cells <- member$drawn_cells[old, ]
  placed <- place_smooth(part, graph_problem(g, "auto", 2, 1, 1L), NULL, old)
  expect_identical(placed$beliefs[, old], part$beliefs)
  expect_identical(placed$drawn_cells[old, ], part$drawn_cells)
  middle <- function(member) posterior_quantiles(node_posteriors(member, 1:30), 0.5)
  expect_lt(mean(abs(middle(placed) - middle(member))), 1)
  drawn <- rowMeans(matrix(as.integer(placed$drawn_cells[1:30, ]), 30)) + 0.5
  expect_lt(max(abs(drawn - middle(placed))), 1)
})

test_that("a decoration that came after the fit has no probability", {
  set.seed(1)
  codes <- random_codes(30)
  codes[30, 1] <- codes[1, 30] <- 3
  fit <- quick_smooth(codes[-30, -30], chains = 1)
  prob <- function(fit) unname(predict(fit, cbind(1:3, 4:6)))
  expect_equal(prob(add_nodes(fit, codes)), cbind(prob(fit), 0), tolerance = 1e-6)
})

test_that("quantiles spread a cell's mass evenly over it", {
  mass <- cbind(c(0, 1, 0, 0), c(0.25, 0.25, 0, 0.5))
  expect_equal(posterior_quantiles(mass, c(0.25, 0.75)), rbind(c(1.25, 1.75), c(1, 3.5)))
})

test_that("the basis is orthonormal", {
  basis <- position_basis(64, 22)
  expect_equal(crossprod(basis) / 64, diag(22), tolerance = 1e-7)
})
