# Brings the graphs of a comparison to the nodes and pairs that all of them observe.

# A list of graphs, from one graph or from a list of them. `...` goes to decorated_graph().
as_graph_list <- function(x, arg, ...) {
  is_many <- is.list(x) && is.null(dim(x)) && (!is.object(x) || inherits(x, list_classes))
  if (is_many && length(x) == 0) {
    abort_decographon("{.arg {arg}} is an empty list: give a graph, or a list of graphs.")
  }
  graphs <- lapply(if (is_many) x else list(x), function(one) {
    decorated_graph(if (inherits(one, "graphon_fit")) check_fit(one)$graph else one, ...)
  })
  stats::setNames(graphs, if (is_many) sprintf("%s[[%d]]", arg, seq_along(x)) else arg)
}

# A few whole numbers are taken for labels by default, and can be compared with weights.
describe_open_kind <- function(g) {
  g$type <- if (carries_numbers(g) && g$request$type == "auto") "weighted" else g$type
  describe_graph_kind(g)
}

check_same_kind <- function(graphs) {
  kinds <- vapply(graphs, describe_graph_kind, "")
  other <- which(kinds != kinds[1])[1]
  if (!is.na(other) && length(unique(vapply(graphs, describe_open_kind, ""))) > 1) {
    abort_decographon(c(
      "The graphs differ in kind: {.arg {names(graphs)[1]}} is {kinds[1]}, but
       {.arg {names(graphs)[other]}} is {kinds[other]}.",
      i = "Build them with the same {.arg type}, {.arg directed} and {.arg bipartite}."
    ))
  }
  layers <- lapply(graphs, graph_layers)
  other <- which(!vapply(layers, setequal, NA, layers[[1]]))[1]
  if (!is.na(other) && any(lengths(layers) > 1)) {
    abort_decographon(c(
      "The graphs differ in their layers: {.arg {names(graphs)[1]}} has
       {list_of(as.character(layers[[1]]), 'layer')}, but {.arg {names(graphs)[other]}} has
       {list_of(as.character(layers[[other]]), 'layer')}.",
      i = "Choose the layers that they share with {.code subset(g, layers = )}."
    ))
  }
}

# Returns a list of
#
#   kept        which of the first graph's nodes are in all graphs; they keep its order
#   space       their pair space
#   layers      the layers' names, or NULL
#   arcs        as in graph_arcs(), with each one's `graph`; undirected ones have i < j
#   unobserved  list(i, j) of the pairs that any graph lacks
#   notes       what was left out
align_graphs <- function(graphs) {
  check_same_kind(graphs)
  keys <- lapply(graphs, node_keys)
  shared <- Reduce(intersect, keys)
  kept <- keys[[1]] %in% shared
  space <- shared_space(pair_space(graphs[[1]]), kept, graphs)
  # Single layers are compared whatever their names.
  layers <- if (length(graph_layers(graphs[[1]])) > 1) graph_layers(graphs[[1]])
  parts <- Map(function(g, key, number) {
    pairs <- store_pairs(g$store)
    arcs <- graph_arcs(g, layers %||% graph_layers(g), pairs)
    listed <- list(arcs = arcs, unobserved = unobserved_among(pairs))
    listed <- lapply(listed, renumber_ends, match(key, shared), space$directed)
    listed$arcs$graph <- rep(number, length(listed$arcs$i))
    listed
  }, graphs, keys, seq_along(graphs))
  arcs <- bind_fields(lapply(parts, `[[`, "arcs"))
  hidden <- bind_fields(lapply(parts, `[[`, "unobserved"))
  hidden <- take_pairs(hidden, !duplicated(pair_key(space$n, hidden$i, hidden$j)))
  if (length(hidden$i) == space_size(space)) {
    abort_decographon("No pair of nodes is observed in every graph, so nothing can be compared.")
  }
  seen <- !pair_key(space$n, arcs$i, arcs$j) %in% pair_key(space$n, hidden$i, hidden$j)
  left <- Map(function(g, key) g$nodes$name[!key %in% shared], graphs, keys)
  list(
    kept = kept, space = space, layers = layers, arcs = take_pairs(arcs, seen),
    unobserved = hidden, notes = left_out_notes(unique(unlist(left)), length(hidden$i))
  )
}

shared_space <- function(space, kept, graphs) {
  shared <- new_space(sum(kept), sum(kept[seq_len(space$rows)]), space$directed)
  if (is_two_mode(space) != is_two_mode(shared) || space_size(shared) == 0) {
    abort_decographon(c(
      "The graphs share {if (any(kept)) 'no pair of nodes' else 'no nodes'}, matched by name.",
      i = "{.arg {names(graphs)[1]}} has {list_of(graphs[[1]]$nodes$name, 'node', 3)}.",
      i = "{.arg {names(graphs)[2]}} has {list_of(graphs[[2]]$nodes$name, 'node', 3)}."
    ))
  }
  shared
}

# Rows whose ends have no `place` are dropped.
renumber_ends <- function(rows, place, directed) {
  ends <- list(place[rows$i], place[rows$j])
  rows[c("i", "j")] <- if (directed) ends else list(do.call(pmin, ends), do.call(pmax, ends))
  take_pairs(rows, !is.na(rows$i + rows$j))
}

left_out_notes <- function(nodes, pairs) {
  c(
    if (length(nodes) > 0) {
      paste0(
        "Left out, as not in every graph: ", list_of(nodes, "node"), ". A list of edges keeps a ",
        "node that has none only if it is given in `nodes`."
      )
    },
    if (pairs > 0) sprintf("Left out, as not observed in every graph: %s.", count_of(pairs, "pair"))
  )
}
