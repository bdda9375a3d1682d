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
})
