# Decorations that are seen only a few times cannot tell block pairs apart, and reward any model
# that memorises them. Shapes and `k = "cv"` therefore judge many decorations in a few classes.

has_many_decorations <- function(decorations) {
  decorations > 16
}

# Each decoration's class, from 1 for "none". The commonest decorations are classes of their own.
# The rest fall into runs of about equal counts, by their value or their number of layers.
decoration_classes <- function(problem) {
  counts <- problem$counts
  alphabet <- problem$alphabet
  if (!has_many_decorations(length(counts))) {
    return(seq_along(counts))
  }
  ordered <- !is.null(alphabet$breaks %||% alphabet$values)
  level <- if (is.null(alphabet$layers)) ordered * seq_along(counts) else rowSums(alphabet$layers)
  own <- counts >= 10 & rank(-counts, ties.method = "first") <= 24 & !ordered
  own[1] <- TRUE
  level <- match(level, sort(unique(level)))
  mass <- drop(rowsum(counts * !own, level))
  run <- ceiling((if (ordered) 15 else 6) * (cumsum(mass) - mass / 2) / max(sum(mass), 1))
  class <- ifelse(own, -seq_along(counts), run[level])
  match(class, unique(class))
}

# The problem whose decorations are these classes.
class_problem <- function(problem, classes) {
  if (!anyDuplicated(classes)) {
    return(problem)
  }
  pairs <- store_pairs(problem$store)
  codes <- classes[pairs$value + 1L] - 1L
  store <- store_from_pairs(problem$n, pairs$i, pairs$j, codes, max(classes))
  replace(new_problem(store, NULL, problem$threads), "high_density", problem$high_density)
}

# Whether most edges have a decoration that no other pair has.
is_mostly_unique <- function(problem) {
  edges <- problem$counts[-1]
  has_many_decorations(length(edges)) && sum(edges == 1) > sum(edges) / 2
}
