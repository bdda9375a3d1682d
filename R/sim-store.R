# From the values drawn for pairs to a store and a graph. A value is a code, a weight, or a row of
# weights, and `like` is a store of the same pairs and codes.

# Visiting more pairs than this takes over five seconds.
many_pairs <- 1e8

# A store with the values `draw(i, j)` at all pairs.
draw_store <- function(like, link, draw) {
  space <- pair_space(like)
  runs <- space_runs(space, like[["decorations"]] %||% 1)
  draw_run <- function(run) {
    pairs <- run_pairs(space, run)
    c(pairs, list(value = draw(pairs$i, pairs$j)))
  }
  if (fills_cells(like, link)) {
    return(fill_cells(like, runs, draw_run))
  }
  check_drawn_edges(link * space_size(space))
  edges <- gather_edges(runs, draw_run)
  store_like(like, edges$i, edges$j, edges$value, "auto")
}

# The edges among the list(i, j, value), or NULL, that `draw()` gives for each of the `parts`.
gather_edges <- function(parts, draw) {
  found <- vector("list", length(parts))
  count <- 0
  with_progress(NULL, "Drawing the graph", function(tick) {
    for (place in seq_along(parts)) {
      pairs <- draw(parts[[place]])
      found[place] <<- list(if (!is.null(pairs)) take_pairs(pairs, !are_none(pairs$value)))
      count <<- count + length(found[[place]]$i)
      check_drawn_edges(count)
      tick(place / length(parts))
    }
  })
  bind_fields(c(list(list(i = integer(), j = integer(), value = integer())), found))
}

check_drawn_edges <- function(edges) {
  advice <- "Work with fewer nodes."
  check_limit(round(edges), "edges", advice)
  check_memory(64 * edges, "Drawing the graph's edges", advice)
}

# `reasons` are plain text.
inform_slow_draw <- function(pairs, reasons) {
  if (pairs > many_pairs) {
    inform_decographon(c(
      "Drawing this graph visits {format_count(signif(pairs, 2))} pairs, which will take a while.",
      stats::setNames(sprintf("{reasons[%d]}", seq_along(reasons)), rep("i", length(reasons)))
    ))
  }
}

# The graph `g` with a drawn store, and without the decorations that did not occur.
drawn_graph <- function(g, store, truth = NULL) {
  request <- list(type = g$type, storage = "auto")
  g[c("notes", "truth", "request")] <- list(character(), truth, request)
  with_store(g, store)
}
