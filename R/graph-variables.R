# What estimators may know of an alphabet, whether of a finite graph or of a fit to weights. It is a
# table of decorations by variables, where a variable is a layer's flag, a label or a weight. Each
# is about the direction from a pair's first node to its second.

# For each decoration of (i, j), that of (j, i). The identity, unless the graph is directed.
alphabet_mirror <- function(alphabet) {
  alphabet[["mirror"]] %||% seq_along(alphabet$decorations)
}

# For each decoration, whether it has an edge from the first node to the second.
alphabet_linked <- function(alphabet) {
  alphabet[["linked"]] %||% (seq_along(alphabet$decorations) > 1)
}

# The layers' names; NULL unless the graph has layers.
alphabet_layers <- function(alphabet) {
  colnames(alphabet[["layers"]])
}

# decorations x flags, 0 or 1: an edge in each layer, or else the one flag "link". With `reverse`, a
# directed graph's flags for the opposite direction follow, as "<layer>_reverse" or "reverse".
alphabet_flags <- function(alphabet, reverse = FALSE) {
  flags <- alphabet[["layers"]] %||% cbind(link = as.integer(alphabet_linked(alphabet)))
  if (!reverse || is.null(alphabet[["mirror"]])) {
    return(flags)
  }
  back <- flags[alphabet$mirror, , drop = FALSE]
  colnames(back) <- reverse_names(alphabet_layers(alphabet))
  cbind(flags, back)
}

reverse_names <- function(layers) {
  if (is.null(layers)) {
    return("reverse")
  }
  utils::tail(make.unique(c(layers, paste0(layers, "_reverse"))), length(layers))
}

# decorations x variables, or NULL where edges carry no numbers: the rank of each decoration's
# number in each layer and direction, 0 for no edge. Decorations of near ranks are alike.
alphabet_ranks <- function(alphabet) {
  if (!is.null(alphabet[["ranks"]])) {
    return(alphabet$ranks)
  }
  values <- alphabet[["values"]] %||% if (!is.null(alphabet[["breaks"]])) {
    seq_along(alphabet$decorations) - 1
  }
  if (is.null(values)) {
    return(NULL)
  }
  rank <- match(values, sort(setdiff(values, 0)), nomatch = 0L)
  cbind(rank, if (!is.null(alphabet[["mirror"]])) rank[alphabet$mirror], deparse.level = 0)
}
