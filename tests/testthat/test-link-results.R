test_that("the AUC counts ties half", {
  set.seed(1)
  for (round in 1:20) {
    score <- sample(5, 30, TRUE)
    link <- sample(rep(c(TRUE, FALSE), c(8, 22)))
    wins <- outer(score[link], score[!link], function(a, b) (a > b) + (a == b) / 2)
    expect_equal(measure_scores(list(score = score), link, 0)$auc, mean(wins))
  }
})

test_that("the ROC curve and the log-loss match a hand-worked case", {
  prob <- c(0.9, 0.5, 0.5, 0)
  measured <- measure_scores(list(score = prob, prob = prob), c(TRUE, TRUE, FALSE, FALSE), 0.01)
  expect_equal(measured$roc, pmin(0.5 + roc_grid, 1))
  expect_equal(measured$log_loss, -log(0.9 * 0.5 * 0.5) / 4)
  expect_equal(measured$average_precision, (1 + 2 / 3) / 2)
  expect_equal(measured$expected, 1.9)
})

test_that("a pair of weight w counts as w pairs", {
  set.seed(1)
  prob <- round(stats::runif(30), 1)
  link <- stats::runif(30) < prob
  weight <- ifelse(link, 1, 3)
  measures <- function(prob, ...) {
    measure_scores(list(score = prob, prob = prob), ..., least = 0.01)[-(1:2)]
  }
  repeated <- measures(rep(prob, weight), rep(link, weight))
  expect_equal(measures(prob, link, weight = weight), repeated)
})
