# The prior under which R/fit-effects-groups.R draws labels.

# nodes x groups: what a node's covariates say of its group, before its edges are seen. Where the
# two go together, draws that ignored this would pass the groups' effect on to the covariates.
#
# It is a linear discriminant on the node's mean covariates with the members of each group, with the
# node left out of its own. A discriminant is too sure of itself where its features are not normal,
# so its scores are scaled down to what fits the labels best. Sizes are taken halfway to equal ones,
# or spare groups would shrink to a few nodes before they found a use.
label_prior <- function(data, labels) {
  n <- length(labels)
  sizes <- tabulate(labels)
  features <- label_features(data, labels)
  means <- rowsum(features, labels) / sizes
  scatter <- crossprod(features - means[labels, , drop = FALSE]) / n
  means <- means * pmax(1 - chance_square / (sizes * means^2 + 1e-100), 0)
  root <- backsolve(chol(scatter + diag(discriminant_ridge, ncol(features))), diag(ncol(features)))
  features <- features %*% root
  means <- means %*% root
  distance <- outer(rowSums(features^2), rowSums(means^2), "+") - 2 * tcrossprod(features, means)
  own <- cbind(seq_len(n), labels)
  distance[own] <- distance[own] * (sizes / pmax(sizes - 1, 1))[labels]^2
  sides <- node_sides(data$space)
  distance[outer(sides, sides[match(seq_along(sizes), labels)], "!=")] <- Inf
  distance <- pmin(distance + row_max(-distance), 1e6)
  prior_at <- function(scale, sizes) {
    pmax(exp(-scale * distance / 2), least_label_prior) * rep(sizes, each = n)
  }
  scale <- stats::optimize(function(scale) {
    prior <- prior_at(scale, sizes)
    sum(log(rowSums(prior) / prior[own]))
  }, c(0, 1), tol = 0.03)$minimum
  prior_at(scale, sizes + mean(sizes))
}

# nodes x (groups x terms), standardised.
label_features <- function(data, labels) {
  n <- length(labels)
  pairs <- data$pairs
  cell <- c(pairs$i, pairs$j) + n * (labels[c(pairs$j, pairs$i)] - 1L)
  values <- rbind(data$values$forth, data$values$back %||% data$values$forth)
  sums <- rowsum(pairs$weight * cbind(1, values), cell, reorder = FALSE)
  features <- matrix(0, n * max(labels), ncol(values))
  features[unique(cell), ] <- sums[, -1, drop = FALSE] / sums[, 1]
  features <- matrix(features, n)
  features <- features - rep(colMeans(features), each = n)
  features / rep(pmax(sqrt(colMeans(features^2)), 1e-100), each = n)
}

# A group's mean of a feature is shrunk, and is 0 unless its squared z score passes this, which is
# Akaike's price of a parameter. Otherwise a chance difference would enter the prior and grow from
# draw to draw, until a spare group was one level of a factor.
chance_square <- 2

# Many of the features are collinear.
discriminant_ridge <- 0.1

# A few edges can overrule any prior.
least_label_prior <- 0.01
