labels <- withr::with_seed(1, from_upper(sample(c(0, 1, 2, NA), 190, TRUE)))

test_that("tidy() counts each block pair's decorations, with Wilson's interval", {
  fit <- histogram_of(labels, rep(1:2, 10))
  rows <- tidy(fit, conf.level = 0.9)
  expect_equal(nrow(rows), 9)
  row <- rows[rows$block1 == 1 & rows$block2 == 2 & rows$decoration == "2", ]
  between <- stats::na.omit(c(labels[fit$labels == 1, fit$labels == 2]))
  expect_equal(c(row$count, row$pairs), c(sum(between == 2), length(between)))
  test <- stats::prop.test(row$count, row$pairs, conf.level = 0.9, correct = FALSE)
  expect_equal(row$estimate, mean(between == 2))
  expect_equal(c(row$conf.low, row$conf.high), test$conf.int[1:2])
  expect_false("conf.low" %in% names(tidy(fit, conf.int = FALSE)))
  expect_refusal(tidy(fit, conf.level = 95), "conf.level")
})

test_that("intervals hold the block pairs' true means, and the estimates", {
  withr::local_seed(1)
  pairs <- which(upper.tri(diag(300)), arr.ind = TRUE)
  for (name in c("W1", "W3")) {
    g <- sample_decorated_graph(example_graphon(name), 300)
    fit <- fit_graphon(g)
    truth <- as.function(g$truth$model)(g$truth$latent[pairs[, 1]], g$truth$latent[pairs[, 2]])
    cell <- pair_key(fit$k, fit$labels[pairs[, 1]], fit$labels[pairs[, 2]])
    true_mean <- as.vector(t(rowsum(truth, cell) / as.vector(table(cell))))
    rows <- tidy(fit)
    expect_gt(mean(true_mean >= rows$conf.low & true_mean <= rows$conf.high), 0.9)
    expect_lt(mean(rows$conf.high - rows$conf.low), 0.15)
    expect_true(all(rows$conf.low <= rows$estimate & rows$estimate <= rows$conf.high))
  }
})

test_that("clear blocks get no allowance for the search", {
  withr::local_seed(1)
  fit <- fit_graphon(planted_graph(200, matrix(c(0.7, 0.1, 0.1, 0.4), 2))$graph, k = 2)
  row <- tidy(fit)[2, ]
  test <- stats::prop.test(row$count, row$pairs, correct = FALSE)
  expect_equal(c(row$conf.low, row$conf.high), test$conf.int[1:2])
})

test_that("glance() and augment() agree with the data and the other methods", {
  fit <- fit_graphon(labels, k = 3)
  row <- glance(fit)
  expect_equal(row$edges, sum(labels > 0, na.rm = TRUE) / 2)
  expect_equal(c(row$BIC, row$nobs), c(stats::BIC(fit), (sum(!is.na(labels)) - 20) / 2))
  nodes <- augment(fit)
  link <- unname(fitted(fit, "link")[, , 1])
  expect_equal(nodes$.degree, rowSums(labels > 0, na.rm = TRUE))
  expect_equal(nodes$.fitted, rowSums(link * !is.na(labels)) - diag(link))
  expect_equal(c(as.function(fit)(nodes$.position, nodes$.position[1], "link")), link[, 1])
})

test_that("an ensemble has a row for each member, and no blocks", {
  fit <- fit_graphon_ensemble(labels, members = 4)
  members <- tidy(fit)
  expect_equal(sum(members$weight), 1)
  expect_equal(glance(fit)$members, nrow(members))
  expect_named(augment(fit), c("name", ".position", ".degree"))
})
