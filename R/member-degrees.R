# Degree effects: by how much, in log odds, a node has more or fewer edges than its block. A factor
# is a kind of edge that has such an effect, and the design says which decorations are of each kind.

# Beyond these, layers share one factor, as each factor costs a pass over a pair's decorations.
most_degree_layers <- 16
most_degree_decorations <- 256

# Added to a node's edges and to its other pairs. A node with no edge then keeps 2 / (2 + e) of the
# e edges that its block predicts, as under a gamma prior of shape 2 on a sparse graph.
degree_prior <- 2

# Added to the diagonal of the factors' correlations. Two factors that always go together would
# otherwise get huge effects of opposite signs.
degree_ridge <- 0.25

# decorations x factors, 0 or 1: each layer, or else edges of any kind. A directed graph has these
# once for the edges that a node sends and once for those that it receives, and the attribute
# "mirror".
degree_design <- function(problem, by_layer = has_layer_degrees(problem)) {
  alphabet <- problem$alphabet
  design <- if (by_layer) alphabet_flags(alphabet) else matrix(alphabet_linked(alphabet))
  mirror <- problem$store[["mirror"]]
  if (!is.null(mirror)) {
    design <- cbind(design, design[mirror, , drop = FALSE])
  }
  structure(unname(design) + 0, mirror = mirror)
}

# The same factors, for a problem whose new nodes may have brought further decorations.
grown_design <- function(design, problem) {
  if (nrow(design) >= length(problem$counts)) {
    return(design)
  }
  degree_design(problem, by_layer = ncol(design) > 1 + pair_space(problem)$directed)
}

has_layer_degrees <- function(problem) {
  size <- length(problem$counts)
  size > 1 && size <= most_degree_decorations &&
    length(alphabet_layers(problem$alphabet)) <= most_degree_layers
}

design_mirror <- function(design) {
  attr(design, "mirror") %||% seq_len(nrow(design))
}

is_design <- function(x, fit) {
  mirror <- fit$graph$store[["mirror"]]
  is_finite_matrix(x, length(fit$alphabet$decorations)) &&
    identical(attr(x, "mirror"), if (!is.null(mirror)) alphabet_mirror(fit$alphabet))
}

# nodes x factors
factor_degrees <- function(problem, design) {
  if (ncol(design) == 1 && all(design[-1] == 1)) {
    return(matrix(as.numeric(problem$edges)))
  }
  terms <- array(t(rbind(design[-1, , drop = FALSE], 0)), c(ncol(design), 1, nrow(design)))
  sum_rows(problem, seq_len(problem$n), rep(1L, problem$n), terms)
}

observed_pairs <- function(problem) {
  node_pairs(pair_space(problem)) - problem$unobserved
}

# blocks x decorations: the shares of the decorations among the pairs of a node in each block.
block_shares <- function(prob, labels, sides, mirror) {
  k <- nrow(prob)
  partners <- rep(length(labels), k)
  if (max(sides) == 2) {
    partners[labels] <- rev(tabulate(sides))[sides]
  }
  shares <- colSums(prob * tabulate(labels, k))[, mirror, drop = FALSE] / partners
  shares[, 1] <- pmax(1 - rowSums(shares[, -1, drop = FALSE]), 0)
  shares
}

# nodes x factors. One factor alone has the log odds ratio of the node's degree to the degree that
# its block predicts. An edge that has several factors, such as a mutual one, is tilted by each, so
# these ratios r are the effects' sums: to first order r = D^-1 V effects, where V is the factors'
# covariance within blocks and D its diagonal.
degree_effects <- function(member, problem, design, degrees) {
  sides <- node_sides(pair_space(problem))
  shares <- block_shares(member$prob, member$labels, sides, problem_mirror(problem))
  rates <- pmin(shares %*% design, 1)
  observed <- observed_pairs(problem)
  expected <- rates[member$labels, , drop = FALSE] * observed
  if (nrow(shares) == max(sides)) {
    degrees <- reliable_degrees(degrees, expected, observed, sides)
  }
  odds <- function(count) (count + degree_prior) / (observed - count + degree_prior)
  ratios <- log(odds(degrees) / odds(expected))
  if (ncol(design) == 1) {
    return(ratios)
  }
  weight <- tabulate(member$labels, nrow(shares)) / problem$n
  covariance <- crossprod(design * sqrt(colSums(shares * weight))) - crossprod(rates * sqrt(weight))
  spread <- sqrt(pmax(diag(covariance), 1e-12))
  correlation <- covariance / tcrossprod(spread)
  diag(correlation) <- 1 + degree_ridge
  ratios %*% (solve(correlation) * outer(spread, (1 + degree_ridge) / spread))
}

# With one block, no search has fitted the degrees, so the share of their variance that is not
# binomial noise can be estimated, and each is moved that share of the way from its expectation
# (James and Stein). The noise is taken at one standard error above its estimate.
reliable_degrees <- function(degrees, expected, observed, sides) {
  noise <- rowsum(expected * (1 - expected / pmax(observed, 1)), sides)
  noise <- noise * (1 + sqrt(2 / tabulate(sides)))
  reliability <- pmax(1 - noise / pmax(rowsum((degrees - expected)^2, sides), 1e-12), 0)
  expected + unname(reliability)[sides, , drop = FALSE] * (degrees - expected)
}
