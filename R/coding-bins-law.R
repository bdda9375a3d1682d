# The law of the weights within each bin, taken from the whole network. A pair's fitted weight is
# the mixture of these laws by its bins' probabilities. Each law has exactly the mean of its bin's
# weights, so a fit that keeps the bins' shares keeps the network's mean.
#
#   column        [pieces] the decoration, from 2 for the first bin
#   share         [pieces] of that decoration's probability
#   lower, upper  [pieces] the share lies evenly on (lower, upper]
#   whole         whether it lies only on the whole numbers there
#
# Bins are cut into cells, and in a cell the density rises or falls exponentially, in a few steps.

# A cell is halved if its weights' CDF is further from its own than noise explains (1 / sqrt(count),
# about the 5% point of Kolmogorov's test with a fitted mean), and by this share of the bin.
cell_tolerance <- 0.01

# The CDFs are compared at this many of the cell's quantiles.
cell_probes <- 50

# Fewer weights say nothing of a shape.
least_to_split <- 12

own_law <- function(weights, breaks) {
  whole <- weights$whole
  sorted <- weights$sorted
  # Whole numbers start just above a knot, and zero is not a weight.
  ends <- if (whole) c(sorted[1] - 1, breaks[-1]) else breaks
  knots <- sort(unique(c(ends, if (sorted[1] < 0 && max(sorted) > 0) c(-whole, 0))))
  cuts <- Map(
    function(values, lower, upper) cut_cell(values, lower, upper, whole, length(values)),
    split_at(sorted, knots), knots[-length(knots)], knots[-1]
  )
  knots <- sort(unique(c(knots, unlist(cuts))))
  totals <- cell_totals(weights$all, knots)
  values <- split_at(sorted, knots)
  law <- bind_fields(lapply(which(totals$count > 0), function(cell) {
    pieces <- cell_pieces(values[[cell]], knots[cell], knots[cell + 1], totals$mean[cell], whole)
    pieces$share <- pieces$share * totals$count[cell]
    c(list(column = rep(bin_of(knots[cell + 1], breaks) + 1L, length(pieces$share))), pieces)
  }))
  law$share <- law$share / stats::ave(law$share, law$column, FUN = sum)
  c(law, list(whole = whole))
}

# As in bin_store(), the outer bins also take what lies beyond them.
bin_of <- function(weights, breaks) {
  findInterval(weights, breaks, left.open = TRUE, all.inside = TRUE)
}

split_at <- function(sorted, knots) {
  count <- tabulate(bin_of(sorted, knots), length(knots) - 1)
  Map(function(end, size) sorted[end - size + seq_len(size)], cumsum(count), count)
}

cell_totals <- function(weights, knots) {
  count <- mean <- numeric(length(knots) - 1)
  for (chunk in chunk_ranges(length(weights), 1)) {
    cell <- bin_of(weights[chunk], knots)
    found <- tabulate(cell, length(count))
    count <- count + found
    # Dividing first keeps the largest doubles from overflowing.
    mean[found > 0] <- mean[found > 0] + rowsum(weights[chunk] / length(weights), cell)
  }
  list(count = count, mean = mean / count * length(weights))
}

# The cuts that a cell needs. `values` ascend, and their bin has `total` of them.
cut_cell <- function(values, lower, upper, whole, total) {
  count <- length(values)
  if (count < least_to_split || values[1] == values[count]) {
    return(numeric())
  }
  pieces <- cell_pieces(values, lower, upper, mean(values), whole)
  # The CDFs are compared between distinct values, so that rounded weights do not count as atoms.
  probes <- values[ceiling(seq_len(cell_probes) * count / cell_probes)]
  below <- c(findInterval(probes, values, left.open = TRUE), findInterval(probes, values))
  below <- setdiff(below, c(0, count))
  cuts <- cut_between(values[below], values[below + 1], whole)
  fitted <- stats::approx(
    c(lower, pieces$upper), c(0, cumsum(pieces$share)), cuts,
    rule = 2, ties = "ordered"
  )$y
  if (max(abs(count * fitted - below)) < max(sqrt(count), cell_tolerance * total)) {
    return(numeric())
  }
  half <- which.min(abs(below - count / 2))
  left <- seq_len(below[half])
  c(
    cut_cell(values[left], lower, cuts[half], whole, total), cuts[half],
    cut_cell(values[-left], cuts[half], upper, whole, total)
  )
}

# list(share, lower, upper) on (lower, upper], with exactly this mean. `values` are a sample of the
# cell's weights.
cell_pieces <- function(values, lower, upper, mean, whole) {
  mean <- min(max(mean, lower + whole), upper)
  knots <- c(lower + (mean - lower) * 0:3 / 4, mean + (upper - mean) * (0:3 / 4), upper)
  knots <- unique(if (whole) floor(knots) else knots)
  from <- knots[-length(knots)]
  offset <- ((from + whole) / 2 + knots[-1] / 2 - mean) / (upper - lower)
  is_tie <- length(values) > 0 && all(abs(values - mean) <= 1e-12 * abs(mean))
  if (is_tie || !any(offset < 0) || !any(offset > 0)) {
    return(tie_piece(if (is_tie) values[1] else mean, lower, upper, whole))
  }
  # The rate of the exponential with that mean, by Cohen's approximation to the inverse of the
  # Langevin function. The two sides of the mean are then balanced exactly.
  lean <- min(max(2 * (mean - lower - whole / 2) / (upper - lower) - 1, 1e-9 - 1), 1 - 1e-9)
  height <- 2 * lean * (3 - lean^2) / (1 - lean^2) * offset
  right <- offset > 0
  height <- height - ifelse(right, max(height[right]), max(height[!right]))
  share <- diff(knots) / (upper - lower) * exp(height)
  pull <- share * offset
  share <- share * ifelse(right, -sum(pull[!right]), sum(pull[right]))
  list(share = share / sum(share), lower = from, upper = knots[-1])
}

# A cell of one value is spread evenly around it, as far as the cell allows.
tie_piece <- function(value, lower, upper, whole) {
  if (whole) {
    return(list(share = 1, lower = round(value) - 1, upper = round(value)))
  }
  reach <- min(value - lower, upper - value)
  list(share = 1, lower = max(value - reach, lower), upper = min(value + reach, upper))
}
