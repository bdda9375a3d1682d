# Decorations that are seen only a few times cannot tell block pairs apart, and reward any model
# that memorises them. Shapes and `k = "cv"` therefore judge many decorations in a few classes.

class_plan <- list(
  # Up to this many decorations, as of four layers, each is common enough to be judged alone.
  few = 16,
  # At most `own` decorations are classes of their own, each seen `seen` times or more.
  own = 24,
  seen = 10,
  # The runs that the others fall into. Numbers have no classes of their own, so they get more.
  runs = 6,
  number_runs = 15
)

has_many_decorations <- function(decorations) {
  decorations > class_plan$few
}

# Each decoration's class, from 1 for "none". The commonest decorations are classes of their own.
# The rest fall into runs of about equal counts, by their value or their number of layers. The
# mirror images of one class's decorations are again one class. Of the problem, only its `counts`
# and `alphabet` are read.
decoration_classes <- function(problem) {
  counts <- problem$counts
  alphabet <- problem$alphabet
  if (!has_many_decorations(length(counts))) {
    return(seq_along(counts))
  }
  mirror <- alphabet_mirror(alphabet)
  directed <- !is.null(alphabet[["mirror"]])
  ranks <- alphabet_ranks(alphabet)
  # Joint classes of several weights are few already, and no one order suits them.
  ordered <- !is.null(ranks) && ncol(ranks) == 1 + directed
  own <- counts >= class_plan$seen & rank(-counts, ties.method = "first") <= class_plan$own
  own <- own & own[mirror] & !ordered
  own[1] <- TRUE
  forward <- seq_len(NCOL(ranks) / (1 + directed))
  level <- rowSums(if (is.null(ranks)) alphabet_flags(alphabet) else ranks[, forward, drop = FALSE])
  runs <- if (ordered) class_plan$number_runs else class_plan$runs
  run <- level_runs(level, counts * !own, if (directed) ceiling(sqrt(runs)) else runs)
  class <- ifelse(own, -seq_along(counts), run * (runs + 2) + run[mirror])
  match(class, unique(class))
}

# Each level's run, from 1, when the levels above 0 are cut into runs of about equal counts.
level_runs <- function(level, counts, runs) {
  edge <- level > 0
  level <- match(level, sort(unique(level)))
  mass <- drop(rowsum(counts * edge, level))
  edge * pmax(ceiling(runs * (cumsum(mass) - mass / 2) / max(sum(mass), 1)), 1)[level]
}

# The problem whose decorations are these classes.
class_problem <- function(problem, classes) {
  if (!anyDuplicated(classes)) {
    return(problem)
  }
  space <- pair_space(problem)
  pairs <- store_pairs(problem$store)
  first <- match(seq_len(max(classes)), classes)
  store <- store_from_pairs(
    problem$n, pairs$i, pairs$j, classes[pairs$value + 1L] - 1L, max(classes),
    rows = space$rows, mirror = if (space$directed) classes[problem$store$mirror[first]]
  )
  replace(new_problem(store, NULL, problem$threads), "high_density", problem$high_density)
}

# Whether most edges have a decoration that no other pair has.
is_mostly_unique <- function(problem) {
  edges <- problem$counts[-1]
  mirror <- problem_mirror(problem)
  pairs <- (problem$counts * (1 + (mirror != seq_along(mirror))))[-1]
  has_many_decorations(length(edges)) && sum(edges[pairs == 1]) > sum(edges) / 2
}
