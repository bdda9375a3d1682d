# A smooth graphon as a member: the summary of one chain of the sampler in src/core/smooth/.
#
#   surface       the grid, the basis and the decorations' features, from smooth_surface()
#   coefficients  their posterior mean
#   beliefs       cells x nodes, raw: the root of each node's posterior, up to a factor
#   share         for each decoration, its part of its class
#   rows          as in the pair space
#   drawn_cells   nodes x draws, raw: posterior draws of the positions, from 0; there may be none
#   drawn_steps   coefficients x draws, raw: the surfaces that go with them, as 128 plus the
#                 steps that each coefficient lies from its mean
#   step          for each coefficient, the size of a step
#
# A pair's distribution is the surface's mean over the two nodes' posteriors.

#' @export
member_kind.smooth_member <- function(member) { # nolint: object_name_linter.
  list(
    mix = mix_smooth, bound = bound_smooth, order = order_smooth, place = place_smooth,
    is_valid = is_smooth_member
  )
}

mix_smooth <- function(members, weights, design, pairs, options) {
  sum <- 0
  for (m in seq_along(members)) {
    sum <- sum + weights[m] * .Call(ffi_smooth_mean, members[[m]], pairs, options)
  }
  sum
}

# A chain estimates the surface's smoothness and does not sample it, so its draws lie a little too
# close to their mean. Without this factor, 95% intervals cover about 93% where there is a kink.
# The help of fit_graphon_smooth() and vignette("method") state it.
draw_spread <- 1.2

# pairs x decorations at one posterior draw.
drawn_probabilities <- function(member, draw, pairs, options) {
  steps <- as.integer(member$drawn_steps[, draw]) - 128
  member$coefficients <- member$coefficients + draw_spread * member$step * steps
  .Call(ffi_smooth_draw, member, pairs, draw, options)
}

member_space <- function(member) {
  new_space(ncol(member$beliefs), member$rows)
}

# cells x nodes: these nodes' posteriors.
node_posteriors <- function(member, nodes) {
  mass <- matrix(as.integer(member$beliefs[, nodes])^2, nrow(member$beliefs))
  mass / rep(pmax(colSums(mass), 1), each = nrow(mass))
}

# The rows of `summary(posteriors)` for all the nodes, taken a run at a time.
over_posteriors <- function(member, summary, nodes = seq_len(ncol(member$beliefs))) {
  cells <- nrow(member$beliefs)
  over_chunks(length(nodes), cells, function(run) summary(node_posteriors(member, nodes[run])))
}

# nodes x levels, from 0 to the number of cells. A cell's mass is spread evenly over it.
posterior_quantiles <- function(mass, levels) {
  through <- t(mass)
  for (cell in seq_len(nrow(mass))[-1]) {
    through[, cell] <- through[, cell] + through[, cell - 1]
  }
  nodes <- seq_len(ncol(mass))
  matrix(vapply(levels, function(level) {
    cell <- pmin(rowSums(through < level) + 1, nrow(mass))
    cell - (through[cbind(nodes, cell)] - level) / pmax(mass[cbind(cell, nodes)], 1e-300)
  }, numeric(ncol(mass))), ncol = length(levels))
}

# By the median, which unlike the mean stays at one end for a node where a cycle was cut.
order_smooth <- function(member) {
  middle <- over_posteriors(member, function(mass) posterior_quantiles(mass, 0.5))
  order(node_sides(member_space(member)), middle)
}

# The member whose nodes are the grid's cells: once as a pair's first end, and again as its second.
grid_member <- function(member) {
  cells <- nrow(member$beliefs)
  member$beliefs <- matrix(as.raw(diag(cells)), cells, 2 * cells)
  member$drawn_cells <- matrix(
    rep_len(as.raw(seq_len(cells) - 1), 2 * cells * ncol(member$drawn_cells)), 2 * cells
  )
  member$rows <- cells
  member
}

# cells x cells x classes: the surface's probabilities, from a pair's first end to its second.
class_table <- function(member) {
  cells <- nrow(member$beliefs)
  member$share <- as.vector(rowsum(member$share, member$surface$class))
  member$surface$class <- seq_along(member$share)
  first <- rep(seq_len(cells), cells)
  second <- cells + rep(seq_len(cells), each = cells)
  prob <- mix_members(list(grid_member(member)), 1, NULL, first, second)
  array(prob, c(cells, cells, ncol(prob)))
}

# With p(a, b) <= f(a) g(b), a pair's probability is at most the product of its nodes' means of f
# and g. Nodes are grouped by those means, in steps of a fifth, so that hubs do not raise the bound
# of the others.
bound_smooth <- function(member, design) {
  cells <- nrow(member$beliefs)
  link <- pmax(1 - class_table(member)[, , 1], 1e-300)
  top <- sqrt(c(apply(link, 1, max), apply(link, 2, max)))
  space <- member_space(member)
  side <- node_sides(space)
  # p(a, b) is at most the highest of its row and of its column, and so at most their geometric
  # mean.
  reach <- over_posteriors(member, function(mass) crossprod(mass, matrix(top, cells)))
  reach <- reach[cbind(seq_along(side), side)] * (1 + 1e-5)
  labels <- group_rows(list(side, floor(log(max(reach) / pmax(reach, 1e-9)) / log(1.2))))
  highest <- as.vector(tapply(reach, labels, max))
  group_side <- side[!duplicated(labels)]
  exists <- !is_two_mode(space) | outer(group_side, group_side, "!=")
  list(labels = labels, link = pmin(tcrossprod(highest), 1) * exists)
}

# A new node's draws are independent of the surface's, whose uncertainty is the smaller by far.
place_smooth <- function(member, problem, design, old) {
  member <- with_decorations(member, length(problem$counts))
  beliefs <- matrix(as.raw(0), nrow(member$beliefs), problem$n)
  beliefs[, old] <- member$beliefs
  member$beliefs <- beliefs
  member$rows <- pair_space(problem)$rows
  member$beliefs <- .Call(ffi_smooth_place, problem$store, member, problem$options)
  draws <- ncol(member$drawn_cells)
  cells <- matrix(as.raw(0), problem$n, draws)
  cells[old, ] <- member$drawn_cells
  new <- seq_len(problem$n)[-old]
  if (draws > 0 && length(new) > 0) {
    levels <- (seq_len(draws) - 0.5) / draws
    drawn <- over_posteriors(member, function(mass) posterior_quantiles(mass, levels), new)
    # Each node takes its quantiles in an order of its own.
    drawn <- t(drawn)[order(rep(seq_along(new), each = draws), stats::runif(length(drawn)))]
    cells[new, ] <- as.raw(t(matrix(pmax(ceiling(drawn) - 1, 0), draws)))
  }
  member$drawn_cells <- cells
  member
}

# Decorations that came after the fit form a class that says nothing of positions, and have no
# share.
with_decorations <- function(member, count) {
  added <- count - length(member$share)
  if (added > 0) {
    surface <- member$surface
    class <- length(surface$base) + 1L
    tails <- list(class = rep(class, added), mirror = class, base = 1e-12, knee = 0.5)
    member$surface[names(tails)] <- Map(c, surface[names(tails)], tails)
    member$surface$features <- rbind(surface$features, 0)
    member$share <- c(member$share, numeric(added))
  }
  member
}

# The core checks the surface and the beliefs whenever it reads them, and R alone reads the draws.
is_smooth_member <- function(x, fit) {
  has_fields(x, "surface", "beliefs", "share") && nrow(x$drawn_steps) == length(x$coefficients) &&
    length(x[["step"]]) == length(x$coefficients) &&
    identical(dim(x$drawn_cells), c(fit$graph$n, ncol(x$drawn_steps)))
}
