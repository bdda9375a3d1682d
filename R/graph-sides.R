# Sources with two kinds of node.

# The table of the row nodes and then the column nodes, from a table of each.
join_sides <- function(tables) {
  names <- c(tables[[1]]$name, tables[[2]]$name)
  first <- seq_len(nrow(tables[[1]]))
  second <- seq_len(nrow(tables[[2]]))
  rows <- list(c(first, rep(NA, length(second))), c(rep(NA, length(first)), second))
  join_attributes(names, tables, rows)
}

# For each side of a source, of which there may be just one: list(nodes, naming, numeric_ids, ids).
source_sides <- function(source) {
  if (!has_sides(source)) {
    return(list(c(source[c("nodes", "naming", "numeric_ids")], list(ids = source[["ids"]]))))
  }
  places <- list(seq_len(source$rows), source$rows + seq_len(nrow(source$nodes) - source$rows))
  Map(function(places, naming) {
    list(
      nodes = take_nodes(source$nodes, places), naming = naming, numeric_ids = source$numeric_ids,
      ids = source[["ids"]][places]
    )
  }, places, source[["side_naming"]] %||% rep(source$naming, 2))
}

# Whether the user's `nodes` says that there are two sides.
declares_sides <- function(nodes) {
  if (is.data.frame(nodes)) {
    return(is_plain_column(nodes[["side"]]) && setequal(nodes[["side"]], side_names))
  }
  is.list(nodes) && !is.object(nodes) && length(nodes) == 2
}

# The user's `nodes` as a list of the two `sides` of a source.
nodes_by_side <- function(nodes, sides) {
  if (!is.data.frame(nodes) && declares_sides(nodes)) {
    return(rows_first(nodes))
  }
  take <- function(rows) {
    if (is.data.frame(nodes)) list2DF(lapply(nodes, take_rows, rows), length(rows)) else nodes[rows]
  }
  nodes <- if (is.data.frame(nodes)) {
    list2DF(lapply(nodes, from_integer64), nrow(nodes))
  } else {
    from_integer64(nodes)
  }
  second <- if (declares_sides(nodes)) {
    nodes[["side"]] == side_names[2]
  } else if (is.data.frame(nodes) && are_flags(nodes[["type"]])) {
    nodes[["type"]]
  } else {
    infer_sides(nodes, sides)
  }
  list(take(which(!second)), take(which(second)))
}

rows_first <- function(sides) {
  if (identical(names(sides), c("columns", "rows"))) rev(sides) else sides
}

# Whether each of the user's `nodes` is a column node, if the source can tell.
infer_sides <- function(nodes, sides) {
  names <- lapply(sides, function(side) side$nodes$name)
  unnamed <- all(vapply(sides, `[[`, "", "naming") == "position")
  if (unnamed && NROW(nodes) == sum(lengths(names))) {
    return(rep(c(FALSE, TRUE), lengths(names)))
  }
  given <- as_node_table(nodes, unlist(names))$nodes$name
  second <- given %in% names[[2]]
  unclear <- given[second == given %in% names[[1]]]
  if (length(unclear) > 0) {
    abort_decographon(c(
      "It is not clear which side {.val {unclear[1]}} of {.arg nodes} is on.",
      i = "Use {.code nodes = list(rows, columns)}, or give the table a column {.field side} that
           is {.or {.val {side_names}}}."
    ))
  }
  second
}

# Numbers often start again on each side, but a name on both may be an edge within one.
note_shared_names <- function(source) {
  if (source$naming != "edges" || source$numeric_ids) {
    return(source)
  }
  first <- seq_len(source$rows)
  shared <- intersect(source$nodes$name[first], source$nodes$name[-first])
  if (length(shared) > 0) {
    note <- paste0(
      "Both sides have the ", list_of(shared, "name"), ". A row node and a column node are ",
      "different nodes, whatever their names."
    )
    hint <- "With `nodes = list(rows, columns)`, an edge within one side is refused."
    source$notes <- c(source$notes, note, hint = hint)
  }
  source
}

# Whether all the edges start on the same side, so that their direction tells nothing.
runs_one_way <- function(source) {
  starts <- unlist(lapply(source$layers, function(layer) {
    first <- if (is.null(layer$value)) layer$i else layer$i[which(layer$value != 0)]
    if (length(first) > 0) c(range(first) <= source$rows, if (layer$direction == "undirected") NA)
  }))
  length(unique(starts)) <= 1
}

without_direction <- function(source) {
  source$layers <- lapply(source$layers, function(layer) {
    # A row of 0 in one direction must not conflict with an edge in the other.
    if (!is.null(layer$value)) {
      layer <- keep_edges(layer, is.na(layer$value) | layer$value != 0)
    }
    replace(layer, "direction", "undirected")
  })
  note <- "Every edge starts on the same side, so no direction was kept."
  source$notes <- c(source$notes, quiet = note)
  source
}

# `pairs` have i < j.
check_across_sides <- function(pairs, space, nodes) {
  if (!is_two_mode(space) || max(pairs$i, 0L) <= space$rows && min(pairs$j, Inf) > space$rows) {
    return(invisible())
  }
  within <- which(!in_space(space, pairs$i, pairs$j))
  ends <- c(pairs$i[within[1]], pairs$j[within[1]]) # nolint: object_usage_linter.
  abort_decographon(c(
    "A two-mode graph has no edges within a side, but there {cli::qty(length(within))}{?is/are}
     {length(within)}:
     {describe_pair(ends[1], ends[2], list(nodes = nodes))} joins two
     {side_names[1 + (ends[1] > space$rows)]} nodes.",
    i = "Remove such edges, or build a graph of one mode: {.code bipartite = FALSE}, with no sides
         in {.arg nodes}."
  ))
}
