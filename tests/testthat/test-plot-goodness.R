test_that("the nodes' statistics match matrix algebra", {
  set.seed(1)
  g <- sample_decorated_graph(example_graphon("W3"), 35)
  layers <- unname(rowSums(as.array(g), dims = 2))
  links <- layers > 0
  expect_equal(
    unname(node_statistics(35, linked_pairs(store_pairs(g$store), g$alphabet), TRUE)),
    cbind(rowSums(links), diag(links %*% links %*% links) / 2, rowSums(layers == 2))
  )
})

test_that("unobserved pairs are left out of the simulated graphs", {
  set.seed(1)
  fit <- fit_graphon(from_upper(replace(rep(1, 66), sample(66, 20), NA)), k = 2)
  frame <- autoplot(fit, "gof", nsim = 2)$data
  expect_equal(frame$low, frame$observed)
  expect_equal(frame$high, frame$observed)
})

test_that("a large dense graph is judged on a part, with its own unobserved pairs", {
  links <- 1 - diag(1100)
  links[1:550, 551:1100] <- links[551:1100, 1:550] <- NA
  picture <- autoplot(histogram_of(links, rep(1:2, each = 550)), "gof", nsim = 1)
  expect_match(picture$labels$caption, "1,000 of the 1,100")
  expect_equal(unique(picture$data$observed), c(499, choose(499, 2)))
  expect_equal(picture$data$high, picture$data$observed)
})

test_that("triangles that the fit cannot make lie outside the envelope", {
  set.seed(1)
  fit <- fit_graphon(diag(20) %x% (1 - diag(5)), k = 1)
  frame <- autoplot(fit, "gof")$data
  triangles <- frame[startsWith(as.character(frame$statistic), "Triangles") & frame$share < 0.9, ]
  expect_true(all(triangles$observed == 6 & triangles$high < 6))
})
