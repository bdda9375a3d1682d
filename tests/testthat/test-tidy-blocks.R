kinds <- withr::with_seed(1, graph_kinds())

test_that("the table of groups names each block's typical members", {
  # Two cliques. "e" has only one link to its own, and two to the other.
  x <- kronecker(diag(2), matrix(1, 5, 5))
  x[5, 2:4] <- x[2:4, 5] <- 0
  x[5, 9:10] <- x[9:10, 5] <- 1
  dimnames(x) <- list(letters[1:10], letters[1:10])
  fit <- histogram_of(x - diag(10), rep(1:2, each = 5))
  groups <- tidy(fit, "groups")
  own <- groups[block_labels(fit)[["a"]], ]
  expect_equal(c(own$size, own$degree, own$within, own$between), c(5, 16 / 5, 0.7, 2 / 25))
  expect_identical(own$members, "a, b, c, d, e")
  expect_identical(summary(fit)$groups, groups)
  expect_output(print(summary(fit)), "a, b, c, d, e")
  expect_refusal(tidy(fit_graphon_ensemble(x, members = 2), "groups"), "no single set of blocks")
})

test_that("the table of layers agrees with predict() and with the data, for every kind", {
  withr::local_seed(1)
  for (kind in names(kinds)) {
    g <- kinds[[kind]]
    fit <- fit_graphon(g, k = 2, control = graphon_control(starts = 1))
    rows <- tidy(fit, "layer")
    expect_true(with(rows, all(conf.low <= estimate & estimate <= conf.high)), info = kind)
    edges <- as.data.frame(g)
    edges <- edges[edges$observed %||% TRUE, ]
    expect_equal(sum(rows$edges), nrow(edges), info = kind)
    expect_equal(sum(summary(fit)$layers$edges), nrow(edges), info = kind)
    if (grepl("weighted", kind)) {
      expect_equal(sum(rows$edges * rows$edge_mean, na.rm = TRUE), sum(edges$weight), info = kind)
    }
    rows <- rows[rows[["from"]] %||% "row" == "row", ]
    labels <- block_labels(fit)
    labels <- if (is.list(labels)) labels else list(labels, labels)
    pairs <- cbind(match(rows$block1, labels[[1]]), match(rows$block2, labels[[2]]))
    pairs <- cbind(names(labels[[1]])[pairs[, 1]], names(labels[[2]])[pairs[, 2]])
    of <- function(type) predict(fit, pairs, type)[cbind(seq_len(nrow(rows)), rows$layer)]
    expect_equal(rows$estimate, of(if (nlevels(rows$layer) > 1) "layer" else "link"), info = kind)
    if (grepl("weighted|categorical", kind)) {
      expect_equal(rows$mean, of("mean"), info = kind)
    }
    expect_equal(sum(tidy(fit, "groups")$size), 24)
  }
})

test_that("a layer's interval is Wilson's on the arcs from one block to the other", {
  withr::local_seed(1)
  x <- matrix(stats::rbinom(400, 1, rep(c(0.2, 0.7), each = 10)), 20) * (1 - diag(20))
  fit <- histogram_of(decorated_graph(x, directed = "keep"), rep(1:2, each = 10))
  rows <- tidy(fit, "layer")
  for (row in split(rows, 1:4)[2:3]) {
    arcs <- x[fit$labels == row$block1, fit$labels == row$block2]
    test <- stats::prop.test(sum(arcs), 100, correct = FALSE)
    expect_equal(c(row$edges, row$conf.low, row$conf.high), c(sum(arcs), test$conf.int[1:2]))
  }
  expect_equal(rows$pairs, c(90, 100, 100, 90))
})

test_that("groups and fits with covariates have both tables", {
  withr::local_seed(1)
  g <- kinds$`directed weighted`
  fits <- list(
    suppressWarnings(fit_groups(g, k = 2)), fit_graphon(g, k = 2, covariates = ~ absdiff("age"))
  )
  for (fit in fits) {
    rows <- tidy(fit, "layer")
    expect_equal(sum(rows$pairs * rows$mean), sum(as.matrix(g), na.rm = TRUE), tolerance = 0.2)
    expect_equal(tidy(fit, "groups")$size, tabulate(block_labels(fit)))
  }
})

test_that("with covariates, the tables are of the blocks' own pairs, and not of an average one", {
  withr::local_seed(1)
  age <- stats::rnorm(40)
  linked <- outer(age, age, "+") > stats::rlogis(40^2) & upper.tri(diag(40))
  x <- 1 * (linked | t(linked))
  labels <- 1 + (age > stats::median(age))
  fit <- fit_graphon(
    x,
    nodes = data.frame(name = 1:40, age), covariates = ~ nodecov("age"),
    control = graphon_control(init = labels, max_sweeps = 0)
  )
  own <- block_labels(fit) == 1
  density <- sum(x[own, own]) / (20 * 19)
  expect_equal(tidy(fit, "groups")$within[1], density)
  expect_equal(tidy(fit, "layer")$estimate[1], density)
})
