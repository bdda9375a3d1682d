# Simulated networks with covariates, whose effects are known.
#
# kind     "undirected", "directed" (a pair's two arcs are dependent), "two-mode", "sparse", or
#          "larger", which is undirected with 200 nodes in place of 80
# nodes    the standard deviation of the node effects, which are independent of the covariates
# groups   the strength of three groups of unequal size. A node's office mostly follows its group,
#          and its age partly does. At 1, two of the groups are too alike for a search to tell
#          apart.
# outcome  "links" for a binary graph, or "weights" for one with log-normal weights as well
# flaw     "none", or an assumption of the model that is broken:
#          "tails"   node effects and log weights have Student's t with 3 degrees of freedom
#          "spread"  they are twice as variable for one sex as for the other
#          "latent"  nodes have two more latent dimensions, which multiply
#          "slopes"  nodes differ in how much the office matters to them

staff_effects <- c(age = 0.3, sex = 0, office = 0.6, height = 0)

staff_terms <- function(kind) {
  node <- switch(kind,
    directed = c("nodeocov", "nodeifactor"),
    "two-mode" = c("b1cov", "b2factor"),
    c("nodecov", "nodefactor")
  )
  stats::reformulate(sprintf("%s('%s')", c(node, "nodematch", "absdiff"), names(staff_effects)))
}

staff_nodes <- function(n) {
  group <- sample(3, n, TRUE, c(0.2, 0.3, 0.5))
  data.frame(
    name = seq_len(n), group, age = stats::rnorm(n) + 0.7 * group - 1.6,
    sex = sample(c("f", "m"), n, TRUE), height = stats::rnorm(n),
    office = ifelse(stats::runif(n) < 0.6, group, sample(3, n, TRUE))
  )
}

# Two columns of noise with this correlation.
staff_noise <- function(count, correlation, flaw) {
  noise <- matrix(stats::rnorm(2 * count), count) %*% chol(stats::toeplitz(c(1, correlation)))
  if (flaw == "tails") noise / sqrt(stats::rchisq(count, 3)) else noise
}

# n x n: the log odds or the log weight from row to column, but for an intercept.
staff_predictor <- function(staff, kind, nodes, groups, flaw) {
  n <- nrow(staff)
  male <- staff$sex == "m"
  own <- nodes * staff_noise(n, 0.5, flaw) * if (flaw == "spread") 0.6 + 0.6 * male else 1
  sends <- own[, 1] + staff_effects[["age"]] * staff$age
  receives <- if (kind %in% c("directed", "two-mode")) own[, 2] else sends
  slope <- staff_effects[["office"]] / 2 + (flaw == "slopes") * stats::rnorm(n, sd = 0.5)
  between <- matrix(c(1.5, -0.5, -1, -0.5, 1, 0, -1, 0, 0.5), 3)
  outer(sends, receives, "+") + outer(slope, slope, "+") * outer(staff$office, staff$office, "==") +
    groups * between[staff$group, staff$group] +
    (flaw == "latent") * tcrossprod(matrix(stats::rnorm(2 * n, sd = 0.7), n))
}

draw_staff <- function(kind, nodes, groups, outcome, flaw = "none") {
  n <- switch(kind, sparse = 400, larger = 200, "two-mode" = 130, 80)
  staff <- staff_nodes(n)
  odds <- staff_predictor(staff, kind, nodes, groups, flaw) - if (kind == "sparse") 5 else 1.5
  upper <- which(upper.tri(odds))
  both <- function(x) cbind(x[upper], t(x)[upper])
  square <- function(arcs) {
    x <- t(replace(0 * odds, upper, arcs[, if (kind == "directed") 2 else 1]))
    replace(x, upper, arcs[, 1])
  }
  # A mutual pair has exp(1.5) times the odds that its two arcs would give it.
  states <- cbind(c(0, 1, 0, 1), c(0, 0, 1, 1))
  score <- both(odds) %*% t(states) +
    rep(c(0, 0, 0, if (kind == "directed") 1.5 else 0), each = length(upper))
  x <- square(states[max.col(score - log(stats::rexp(length(score))), "first"), ])
  if (outcome == "weights") {
    male <- staff$sex == "m"
    spread <- if (flaw == "spread") 0.6 + 0.3 * both(outer(male, male, "+")) else 1
    noise <- spread * staff_noise(length(upper), 0.6, flaw)
    x <- x * exp(square(both(staff_predictor(staff, kind, nodes, groups, flaw)) + noise))
  }
  if (kind != "two-mode") {
    directed <- if (kind == "directed") "keep" else "error"
    return(decorated_graph(x, nodes = staff, directed = directed))
  }
  decorated_graph(x[1:50, -(1:50)], nodes = list(staff[1:50, ], staff[-(1:50), ]), bipartite = TRUE)
}

staff_designs <- function() {
  grid <- function(...) expand.grid(..., outcome = c("links", "weights"), stringsAsFactors = FALSE)
  kinds <- c("undirected", "directed", "two-mode", "sparse")
  flaws <- c("tails", "spread", "latent", "slopes")
  rbind(
    grid(kind = kinds, nodes = 0:1, groups = 0:1, flaw = "none"),
    grid(kind = "undirected", nodes = 1, groups = 0, flaw = flaws),
    grid(kind = kinds, nodes = 1, groups = 2, flaw = "none"),
    grid(kind = "larger", nodes = 1, groups = 1, flaw = "none")
  )
}
