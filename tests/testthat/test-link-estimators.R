test_that("the two scores match their definitions on the masked graph", {
  set.seed(1)
  links <- from_upper(replace(stats::rbinom(190, 1, 0.4), sample(190, 30), NA))
  hidden <- which(is.na(links) & upper.tri(links), arr.ind = TRUE)
  trial <- list(graph = decorated_graph(links), hidden = list(i = hidden[, 1], j = hidden[, 2]))
  scale <- tcrossprod(19 / (19 - rowSums(is.na(links))))
  links[is.na(links)] <- 0
  expect_equal(score_estimator(common_neighbours)(trial)$score, (links %*% links * scale)[hidden])
  expect_equal(
    score_estimator(degree_product)(trial)$score, (tcrossprod(rowSums(links) + 0.5) * scale)[hidden]
  )
})

test_that("the two scores follow directions and sides, and leave out a pair's own link", {
  set.seed(1)
  scores <- function(score, g, i, j) {
    score(target_links(g, NULL), list(i = i, j = j), pair_space(g))
  }
  arcs <- matrix(stats::rbinom(100, 1, 0.3), 10) * (1 - diag(10))
  cells <- which(diag(10) == 0, arr.ind = TRUE)
  g <- decorated_graph(arcs, directed = "keep")
  own <- arcs[cells]
  expect_equal(
    scores(degree_product, g, cells[, 1], cells[, 2]),
    (rowSums(arcs)[cells[, 1]] + 0.5 - own) * (colSums(arcs)[cells[, 2]] + 0.5 - own)
  )
  expect_equal(
    scores(common_neighbours, g, cells[, 1], cells[, 2]), crossprod(pmax(arcs, t(arcs)))[cells]
  )

  table <- arcs[1:6, ]
  paths <- mapply(function(i, j) {
    table[i, j] <- 0
    (tcrossprod(table) %*% table)[i, j]
  }, row(table), col(table))
  g <- decorated_graph(table, bipartite = TRUE)
  expect_equal(scores(common_neighbours, g, c(row(table)), c(col(table)) + 6L), paths)
})

test_that("calibration recovers known probabilities, and stays inside (0, 1)", {
  set.seed(1)
  truth <- function(score) ifelse(score == 0, 0.02, score^2 / (score^2 + 9))
  score <- stats::rpois(2e4, 2)
  link <- stats::runif(2e4) < truth(score)
  expect_equal(calibrate(score, link, 0:5), truth(0:5), tolerance = 0.03)
  separated <- calibrate(1:10, 1:10 > 5, c(1, 10))
  expect_true(all(separated > 0 & separated < 1))
})
