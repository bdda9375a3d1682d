# Problems whose decorations are too many to be judged one by one.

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
