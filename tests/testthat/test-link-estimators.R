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

test_that("calibration recovers known probabilities, and stays inside (0, 1)", {
  set.seed(1)
  truth <- function(score) ifelse(score == 0, 0.02, score^2 / (score^2 + 9))
  score <- stats::rpois(2e4, 2)
  link <- stats::runif(2e4) < truth(score)
  expect_equal(calibrate(score, link, 0:5), truth(0:5), tolerance = 0.03)
  separated <- calibrate(1:10, 1:10 > 5, c(1, 10))
  expect_true(all(separated > 0 & separated < 1))
})
