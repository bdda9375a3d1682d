# From the probabilities of the decorations to those of one variable's levels: "none" and its bins.
# With one weight a pair they are the same. With several, a decoration is a class c of levels
# (R/coding-joint.R), and with x the level asked for and g those given,
#
#   P(x | g, pair)  is proportional to  sum over c of  P(c | pair) P(x | c) prod P(g | c, x).
#
# The first factor is the fit's. The others are counted over the whole network, for just the
# variables that are named. With one given variable, that is their joint table within each class.

# P(g | c, x) is shrunk toward P(g | c) as by this many more pairs.
joint_prior_pairs <- 4

# With fewer pairs of a class in a block pair, simulation would repeat the same few.
least_donors <- 5

# The sample with each directed pair in both orientations. `class` counts from 1 for "none".
oriented_sample <- function(alphabet) {
  sample <- alphabet$sample
  class <- sample$code + 1L
  if (is.null(alphabet[["mirror"]])) {
    return(list(i = sample$i, j = sample$j, class = class, weight = sample$weight))
  }
  list(
    i = c(sample$i, sample$j), j = c(sample$j, sample$i), class = c(class, alphabet$mirror[class]),
    weight = rbind(sample$weight, sample$weight[, order(!alphabet$variables$reverse), drop = FALSE])
  )
}

# The layer of a variable, given by name or number. The first is the default, and the numbers after
# the layers' are those of the same layers in reverse.
layer_number <- function(coding, variable) {
  number <- if (is.character(variable)) match(variable, coding$variables$name) else variable
  ((number %||% 1L) - 1L) %% max(length(coding[["bins"]]), 1L) + 1L
}

# The coding of that variable alone.
layer_bins <- function(coding, variable = NULL) {
  coding[["bins"]][[layer_number(coding, variable)]] %||% coding
}

# A coding describes the first direction. The other is read through the mirror.
is_reverse <- function(coding, variable) {
  is.numeric(variable) && variable > layer_number(coding, variable)
}

level_probabilities <- function(prob, coding, variable) {
  shares <- coding[["shares"]][[layer_number(coding, variable)]]
  prob <- if (is_reverse(coding, variable)) prob[, coding$mirror, drop = FALSE] else prob
  if (is.null(shares)) prob else prob %*% shares
}

# list(bins, shares, lowest, highest) of one of several weights.
joint_variable <- function(coding, variable) {
  layer <- layer_number(coding, variable)
  rows <- if (is_reverse(coding, variable)) coding$mirror else TRUE
  list(
    bins = coding$bins[[layer]], shares = coding$shares[[layer]][rows, , drop = FALSE],
    lowest = coding$lowest[rows, layer], highest = coding$highest[rows, layer]
  )
}

# What a prediction needs of each of the `targets`, which are numbers of variables; NULL stands for
# the class itself. A plan is list(shares, evidence, blocks), where `evidence` has for each given
# variable a matrix of (classes x levels) x its own levels, and then "any edge".
joint_plans <- function(alphabet, fitted, targets, conditions) {
  sample <- oriented_sample(alphabet)
  size <- length(alphabet$decorations)
  given <- lapply(conditions, function(condition) {
    variable <- joint_variable(alphabet, condition$variable)
    list(
      level = bin_levels(sample$weight[, condition$variable], variable$bins) + 1L,
      prior = smoothed_shares(variable, tabulate(sample$class, size))
    )
  })
  if (is.null(targets)) {
    return(list(list(evidence = lapply(given, function(one) with_any_edge(one$prior)))))
  }
  partitions <- block_partitions(alphabet, fitted, sample)
  lapply(targets, function(target) {
    variable <- joint_variable(alphabet, target)
    level <- bin_levels(sample$weight[, target], variable$bins) + 1L
    cell <- sample$class + size * (level - 1L)
    list(
      shares = variable$shares, blocks = block_ratios(partitions, level, variable$shares),
      evidence = lapply(given, given_evidence, cell, ncol(variable$shares), length(given))
    )
  })
}

# P(g | c), with one more pair spread over the levels that the class can have.
smoothed_shares <- function(variable, pairs) {
  shares <- variable$shares
  possible <- col(shares) > variable$lowest & col(shares) <= variable$highest + 1
  extra <- possible * rep(colSums(shares * pairs) + 1e-3, each = nrow(shares))
  (shares * pairs + extra / rowSums(extra)) / (pairs + 1)
}

with_any_edge <- function(table) {
  cbind(table, rowSums(table[, -1, drop = FALSE]))
}

# Given variables tend to repeat one another, so what each of `count` says about x is discounted.
given_evidence <- function(given, cell, levels, count) {
  prior <- given$prior[rep(seq_len(nrow(given$prior)), levels), , drop = FALSE]
  counts <- cross_count(cell, given$level, nrow(prior), ncol(prior))
  table <- (counts + joint_prior_pairs * prior) / (rowSums(counts) + joint_prior_pairs)
  power <- 1 / sqrt(count)
  with_any_edge(table)^power * with_any_edge(prior)^(1 - power)
}

# For the value of a given variable at each pair, its column of the evidence.
evidence_columns <- function(values, coding, variable, i, j) {
  bins <- layer_bins(coding, variable)
  if (is.logical(values)) {
    return(1L + values * length(bins$decorations))
  }
  1L + bin_levels(remove_offsets(values, pair_offsets(coding, variable, i, j)), bins)
}

# pairs x levels, or pairs x classes for a plan without a target. `given` holds, for each given
# variable, the pairs' columns of its evidence.
joint_probabilities <- function(prob, fitted, plan, given, i, j) {
  ratio <- pair_ratios(plan$blocks, i, j)
  if (!is.null(ratio)) {
    # The ratios move probability within each class, and leave the class its own.
    prob <- prob / tcrossprod(ratio, plan$shares)
  }
  if (length(given) == 0 || nrow(prob) == 0) {
    result <- if (is.null(plan$shares)) prob else prob %*% plan$shares
    return(if (is.null(ratio)) result else result * ratio)
  }
  result <- matrix(0, nrow(prob), ncol(plan$shares %||% prob))
  overall <- pmax(fitted$overall(), 1e-12)
  for (rows in split(seq_len(nrow(prob)), group_rows(given))) {
    table <- plan$shares %||% 1
    for (variable in seq_along(given)) {
      table <- table * plan$evidence[[variable]][, given[[variable]][rows[1]]]
      table <- table / max(table, 1e-300)
    }
    result[rows, ] <- weigh_classes(prob[rows, , drop = FALSE], table, overall)
  }
  # Only a graph without edges has no class that meets the condition.
  result[rowSums(result) == 0, 1] <- 1
  result <- result * (ratio %||% 1)
  result / rowSums(result)
}

# A pair that gives the condition no probability takes the whole network's classes.
weigh_classes <- function(prob, table, overall) {
  weigh <- function(prob) if (is.matrix(table)) prob %*% table else t(t(prob) * table)
  result <- weigh(prob)
  unseen <- which(rowSums(result) < 1e-250)
  result[unseen, ] <- rep(weigh(t(overall)), each = length(unseen))
  result
}

# pairs x variables. A pair takes the levels of a pair of the sample that has its class, and then
# weights within those bins, by `draw(level, variable)`. That pair is from its own block pair where
# that has enough of the class.
draw_jointly <- function(alphabet, codes, fitted, i, j, draw) {
  sample <- oriented_sample(alphabet)
  class <- codes + 1L
  donor <- random_match(class, sample$class)
  partition <- block_partitions(alphabet, fitted, sample, 1)
  if (length(partition) > 0) {
    size <- length(alphabet$decorations)
    own <- random_match(
      class + size * partition_cells(partition[[1]], i, j),
      sample$class + size * partition[[1]]$cell, least_donors
    )
    donor[!is.na(own)] <- own[!is.na(own)]
  }
  weights <- matrix(0, length(codes), nrow(alphabet$variables))
  for (column in seq_len(ncol(weights))) {
    variable <- joint_variable(alphabet, column)
    level <- bin_levels(sample$weight[donor, column], variable$bins)
    level[class == 1] <- 0L
    unmet <- which(is.na(level))
    level[unmet] <- draw_codes(variable$shares[class[unmet], , drop = FALSE])
    weights[, column] <- draw(level, column)
  }
  weights
}

# For each of `wanted`, the place of a random element of `groups` that equals it; NA if fewer than
# `least` do.
random_match <- function(wanted, groups, least = 1) {
  sorted <- order(groups)
  runs <- rle(groups[sorted])
  run <- match(wanted, replace(runs$values, runs$lengths < least, -1))
  sorted[cumsum(runs$lengths)[run] - floor(stats::runif(length(run)) * runs$lengths[run])]
}
