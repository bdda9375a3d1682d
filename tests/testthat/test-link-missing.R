any_link <- list(layer = NULL, given = character())

# The same list, from all pairs.
plain_missing <- function(fit, n, layer = NULL) {
  facts <- summary(fit$graph)
  names <- dimnames(fitted(fit))
  pairs <- expand.grid(from = names[[1]], to = names[[2]], stringsAsFactors = FALSE)
  if (is.null(facts$sides)) {
    ends <- lapply(pairs, match, names[[1]])
    pairs <- pairs[ends$from < ends$to | facts$directed & ends$from > ends$to, ]
  } else if (facts$directed) {
    turned <- data.frame(from = pairs$to, to = pairs$from, from_side = "column")
    pairs <- rbind(data.frame(pairs, from_side = "row"), turned)
  }
  type <- if (is.null(layer)) "link" else "layer"
  probability <- predict(fit, pairs, type, layer = layer)
  seen <- residuals(fit, pairs, type, layer) + probability
  probability <- probability[is.na(seen) | seen < 0.5]
  utils::head(sort(probability, decreasing = TRUE), n)
}

test_that("the list is the top of all pairs, on every kind of graph, by scan and by blocks", {
  set.seed(1)
  for (g in link_test_graphs()) {
    fit <- fit_graphon(g, k = 3)
    for (layer in c(list(NULL), layers_of(g)[1])) {
      for (exact in c(TRUE, FALSE)) {
        found <- missing_links(fit, 40, layer, exact = exact)
        expect_equal(found$probability, plain_missing(fit, 40, layer))
        expect_equal(anyDuplicated(found[1:2]), 0)
      }
    }
    all <- missing_links(fit, 1e6)
    expect_equal(all$probability, as.vector(predict(fit, all[1:2], "link")))
    expect_equal(sum(all$status == "unobserved"), 2 * (1 + pair_space(g)$directed))
  }
})

test_that("links that were taken from cliques lead the list, also among candidates", {
  set.seed(1)
  links <- kronecker(diag(30), 1 - diag(7))
  gaps <- cbind(c(1, 50, 100), c(2, 51, 101))
  links[rbind(gaps, gaps[, 2:1])] <- c(0, 0, NA)
  fit <- small_link_model(links)
  found <- missing_links(fit, 3)
  expect_setequal(paste(found$from, found$to), c("1 2", "50 51", "100 101"))
  expect_equal(found$status, ifelse(found$from == "100", "unobserved", "absent"))
  expect_equal(search_links(fit, any_link, 3, 50, identity)$probability, found$probability)
})

test_that("a search among a few candidates finds an ensemble's best pairs", {
  set.seed(1)
  busy <- stats::rexp(300)
  chance <- pmin(0.01 * tcrossprod(busy) * (1 + 5 * kronecker(diag(3), matrix(1, 100, 100))), 1)
  links <- from_upper(stats::rbinom(choose(300, 2), 1, chance[upper.tri(chance)]))
  fit <- fit_graphon_ensemble(links, members = 6, k = c(3, 6))
  found <- search_links(fit, any_link, 10, 500, identity)
  expect_equal(found$probability, plain_missing(fit, 10))
})

test_that("`given` conditions an observed pair on its other layers", {
  set.seed(1)
  fit <- fit_graphon(link_test_graphs()$layers, k = 2)
  found <- missing_links(fit, 1e6, "a", given = "b")
  pairs <- as.matrix(found[1:2])
  b <- as.array(fit$graph)[, , "b"][pairs]
  seen <- found$status == "absent"
  layer <- function(rows, ...) as.vector(predict(fit, pairs[rows, ], "layer", layer = "a", ...))
  expect_equal(found$probability[seen], layer(seen, given = list(b = b[seen])))
  expect_equal(found$probability[!seen], layer(!seen))
})

test_that("a complete graph lacks no link, and bad arguments are refused", {
  fit <- fit_graphon(1 - diag(6), k = 2)
  for (exact in c(TRUE, FALSE)) {
    expect_equal(dim(missing_links(fit, exact = exact)), c(0, 4))
  }
  expect_refusal(missing_links(fit$graph), "must be a fit")
  expect_refusal(missing_links(fit, -1), "whole number")
  expect_refusal(missing_links(fit, layer = "a"), "without layers")
  expect_refusal(missing_links(fit, given = "reverse"), "undirected")
})
