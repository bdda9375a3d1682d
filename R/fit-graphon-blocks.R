# The blocks of a histogram. The search sees only the nodes that have enough observed pairs, and the
# others are placed afterwards, as R/member-unobserved.R says.

# Returns list(k, labels, counts, loss, trace, note, signal, placed).
find_blocks <- function(problem, k, control) {
  aside <- set_aside(problem, k, control)
  searched <- without_nodes(problem, aside)
  if (length(aside) > 0 && is.numeric(control$init)) {
    control$init <- control$init[-aside]
  }
  found <- with_progress(control$progress, "Fitting the graphon", function(tick) {
    best_partition(searched, k, control, tick)
  })
  found <- order_blocks(found, searched)
  found$signal <- block_signal(found, searched, k, control)
  if (length(aside) == 0) {
    return(found)
  }
  member <- list(
    labels = replace(integer(problem$n), -aside, found$labels),
    prob = shrunk_table(found$counts, searched, k)
  )
  found$placed <- place_softly(member, problem, aside)
  found$labels <- replace(member$labels, aside, nearest_blocks(member, found$placed))
  replace(found, c("counts", "loss"), count_blocks(problem, found$labels, k, control))
}

# The scarce nodes that the search can spare. Every block needs a node, and the best observed stay.
# Labels that are given and not searched are the user's to keep.
set_aside <- function(problem, k, control) {
  scarce <- scarce_nodes(problem)
  is_given <- is.numeric(control$init)
  if (length(scarce) == 0 || is_given && control$max_sweeps == 0) {
    return(integer())
  }
  home <- if (is_given) control$init else node_sides(pair_space(problem))
  needed <- if (is_given) rep(1L, sum(k)) else k
  rank <- stats::ave(problem$unobserved, home, FUN = function(x) rank(x, ties.method = "first"))
  scarce[rank[scarce] > needed[home[scarce]]]
}

without_nodes <- function(problem, nodes) {
  if (length(nodes) == 0) {
    return(problem)
  }
  rows <- pair_space(problem)$rows
  kept <- problem$n - length(nodes)
  place <- replace(integer(problem$n), -nodes, seq_len(kept))
  pairs <- store_pairs(problem$store)
  pairs <- take_pairs(pairs, place[pairs$i] > 0 & place[pairs$j] > 0)
  store <- store_from_pairs(
    kept, place[pairs$i], place[pairs$j], pairs$value, length(problem$counts),
    rows = rows - sum(nodes <= rows), mirror = problem$store[["mirror"]]
  )
  new_problem(store, problem$alphabet, problem$threads)
}
