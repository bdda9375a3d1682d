# What the effects of covariates owe to doubt about the nodes' blocks.

# Labellings that are drawn, and dropped at the start. The spread among them is the smaller part of
# an effect's variance, so a few are enough. None is drawn if the best has a posterior above 0.6.
label_draws <- 10
label_burn_in <- 4
certain_doubt <- 0.5

# draws x effects. The likeliest labels fit some noise, which biases the effects, so labels are
# drawn from their posterior and treated as multiple imputations (Rubin, 1987).
effect_draws <- function(data, model) {
  if (model$doubt < certain_doubt) {
    return(rbind(model$estimate))
  }
  draws <- matrix(0, label_burn_in + label_draws, length(model$estimate))
  for (draw in seq_len(nrow(draws))) {
    model$labels <- tilted_blocks(data, model$labels, model$k, model$estimate, 1, TRUE)$labels
    draws[draw, ] <- model$estimate <- fit_logits(data, model$labels, model$estimate)$estimate
  }
  draws[-seq_len(label_burn_in), , drop = FALSE]
}

# nodes x blocks: what a node's covariates say of its block, before its edges are seen. Where the
# two go together, draws that ignored this would pass the blocks' effect on to the covariates. It is
# a linear discriminant on the node's mean covariates with the members of each block.
label_prior <- function(data, labels) {
  n <- length(labels)
  sizes <- tabulate(labels)
  pairs <- data$pairs
  cell <- cell_index(n, c(pairs$i, pairs$j), labels[c(pairs$j, pairs$i)])
  values <- rbind(data$values$forth, data$values$back %||% data$values$forth)
  sums <- rowsum(cbind(1, values), cell)
  features <- matrix(0, n * length(sizes), ncol(values))
  features[sort(unique(cell)), ] <- sums[, -1, drop = FALSE] / sums[, 1]
  features <- scale(matrix(features, n))
  features[!is.finite(features)] <- 0
  means <- rowsum(features, labels) / sizes
  scatter <- crossprod(features - means[labels, , drop = FALSE]) / n
  slopes <- solve(scatter + diag(discriminant_ridge, ncol(features)), t(means))
  score <- features %*% slopes + rep(log(sizes) - colSums(t(means) * slopes) / 2, each = n)
  pmax(exp(score - apply(score, 1, max)), least_label_prior)
}

# The features are standardised, and many are collinear.
discriminant_ridge <- 0.1

# A discriminant is too sure of itself where the features are not normal. This bound lets a few
# edges overrule it.
least_label_prior <- 0.01
