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

test_that("tidy() takes broom's arguments, in any order", {
  fit <- withr::with_seed(1, kind_estimators$covariates(graph_kinds()$binary))
  logs <- tidy(fit, type = "covariates", conf.level = 0.9)
  bounds <- c("conf.low", "conf.high")
  expect_identical(tidy(fit, "covariates", 0.9), logs)
  expect_identical(tidy(fit, "covariates", conf.int = TRUE, conf.level = 0.9), logs)
  expect_identical(tidy(fit, "covariates", conf.int = FALSE), logs[!names(logs) %in% bounds])
  ratios <- tidy(fit, "covariates", conf.level = 0.9, exponentiate = TRUE)
  expect_equal(log(ratios[c("estimate", bounds)]), logs[c("estimate", bounds)])
  expect_identical(ratios[c("std.error", "p.value")], logs[c("std.error", "p.value")])
  expect_refusal(tidy(fit, exponentiate = TRUE), "applies to effects")
  expect_warning(tidy(fit, conf.lvl = 0.9), "Unknown argument")
  ensemble <- fit_graphon_ensemble(labels, members = 2)
  expect_warning(tidy(ensemble, conf.int = TRUE), class = "decographon_warning_unused_argument")
})

test_that("augment() adds its columns to a table of nodes, matched by name", {
  fit <- fit_graphon(labels, k = 3)
  own <- augment(fit)
  some <- data.frame(name = c(7, 2), age = c(30, 40))
  expect_equal(augment(fit, data = some), cbind(some, own[c(7, 2), -1], row.names = NULL))
  expect_identical(augment(fit, data.frame(id = c("7", "2")))$.block, own$.block[c(7, 2)])
  expect_identical(augment(fit, data = data.frame(age = 20:1))$.block, own$.block)
  expect_identical(augment(fit, data = fit$graph), own)
  expect_refusal(augment(fit, data = some[2]), "2 rows")
  expect_refusal(augment(fit, data = data.frame(name = "x")), "matches no node")
  expect_refusal(augment(fit, newdata = some), "newdata")
})

test_that("each side of a two-mode fit has the whole interval, as in as.function()", {
  withr::local_seed(1)
  g <- graph_kinds()$`two-mode binary`
  for (fit in list(fit_graphon(g, k = 3), fit_graphon_ensemble(g, members = 3))) {
    position <- with(augment(fit), split(.position, side))
    expect_equal(sort(position$row), (1:10 - 0.5) / 10)
    at <- expand.grid(x = position$row, y = position$column)
    expect_equal(c(as.function(fit)(at$x, at$y, "link")), c(fitted(fit, "link")))
  }
})
