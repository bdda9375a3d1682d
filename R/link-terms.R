# The local terms of the link model: what the links around a pair say of it. Every term is computed
# as if the pair itself were unobserved, so a pair's own decoration changes none of its terms.
#
# A layer's links are a list of `ways`, each being compressed rows: one for an undirected layer, and
# for a directed one the arcs and then the reversed arcs.

# The most links that each step of a walk follows, beyond which they are sampled. Walks from the two
# ends meet in the middle, so five steps see paths of up to ten links. The first two steps decide
# the paths of three and four links, which matter most. The later ones matter only in thin networks
# such as power grids, where they reach few nodes.
walk_budget <- c(600L, 600L, 250L, 100L, 100L)

# Above this mean degree a walk's second step sees hardly any of its links, so walks are mostly
# noise, and the graphon has enough data to say what they would.
most_degree_for_walks <- 100

# A walk's probability is taken against that of a walk that has forgotten its start, on a log scale
# that turns linear below this ratio, so that "no path" is not infinitely far from "hardly any".
least_walk_ratio <- 0.01

# The rows of the entries of a sparse store that are `kept`.
kept_rows <- function(store, kept) {
  list(start = c(0L, cumsum(kept))[store$start + 1L], node = store$node[kept])
}

# `flag` says for each decoration whether it is a link. `store` is sparse.
layer_links <- function(store, flag, mirror) {
  flags <- unique(list(flag == 1, flag[mirror] == 1))
  lapply(flags, function(flag) kept_rows(store, flag[store$code + 1L] & !is.na(store$code)))
}

row_sizes <- function(rows, nodes) {
  rows$start[nodes + 1L] - rows$start[nodes]
}

# For each pair, the nodes in both row i of `first` and row j of `second`: see shared.h.
count_shared <- function(first, second, pairs, options) {
  result <- .Call(ffi_count_shared, first, second, pairs, options)
  list(count = result[, 1], allocation = result[, 2], linked = result[, 3])
}

# Whether j is in row i. Against empty rows there is nothing to count, but for a few pairs it takes
# longer to make those than to count.
are_listed <- function(rows, pairs, threads) {
  if (length(rows$node) == 0) {
    return(logical(length(pairs$i)))
  }
  few <- sum(as.numeric(row_sizes(rows, pairs$i))) < length(rows$start)
  second <- if (isTRUE(few)) rows else list(start = integer(length(rows$start)), node = integer())
  count_shared(rows, second, pairs, core_options(threads))$linked == 1
}

# For each end, its number of other pairs, and the share of those that are observed.
observed_ends <- function(unobserved, space, pairs, options) {
  own <- are_listed(unobserved, pairs, options$threads)
  sizes <- side_sizes(space)
  lapply(pairs, function(nodes) {
    others <- if (is_two_mode(space)) sizes[1 + (nodes <= space$rows)] - 1 else space$n - 2
    others <- pmax(others, 1)
    list(others = others, share = 1 - (row_sizes(unobserved, nodes) - own) / others)
  })
}

# One layer's terms for i -> j, as a list of pairs x terms matrices, named by what they measure. The
# first two columns of "degrees" are the sender's and the receiver's.
layer_terms <- function(ways, pairs, seen, space, options) {
  out <- ways[[1]]
  into <- ways[[length(ways)]]
  shared <- list(count_shared(out, into, pairs, options))
  if (length(ways) == 2) {
    others <- list(list(into, out), list(out, out), list(into, into))
    shared[2:4] <- lapply(others, function(way) count_shared(way[[1]], way[[2]], pairs, options))
  }
  # Even the total must leave the pair out: long walks measure it, and the gap would tell.
  entries <- length(out$node) - shared[[1]]$linked - shared[[length(ways)]]$linked
  ends <- function(first, second, linked) {
    density <- entries / (2 * space_size(space))
    list(
      degree_terms(row_sizes(first, pairs$i) - linked, seen$i, density),
      degree_terms(row_sizes(second, pairs$j) - linked, seen$j, density)
    )
  }
  degrees <- ends(out, into, shared[[1]]$linked)
  # Where the two ends play the same part, the one of lower degree comes first.
  alike <- length(ways) == 1 && !is_two_mode(space)
  swap <- if (alike) (sign(degrees[[1]][, 1] - degrees[[2]][, 1]) + 1) / 2
  terms <- list(
    degrees = bind_ends(degrees, swap),
    "common neighbours" = do.call(cbind, lapply(shared, neighbour_terms, degrees, seen))
  )
  if (length(ways) == 2) {
    terms$degrees <- cbind(terms$degrees, bind_ends(ends(into, out, shared[[2]]$linked), NULL))
  }
  if (length(out$node) <= most_degree_for_walks * space$n) {
    walks <- walk_terms(.Call(ffi_meet_walks, out, into, walk_budget, pairs, options), entries)
    terms[["common neighbours"]] <- cbind(terms[["common neighbours"]], walks$lengths[, 1])
    terms[["paths of 3 links"]] <- walks$lengths[, 2, drop = FALSE]
    terms[["longer paths"]] <- walks$lengths[, -(1:2), drop = FALSE]
    terms$neighbourhoods <- bind_ends(walks$ends, swap)
  }
  terms
}

# The two ends' terms in turn. `swap` is 1 where the ends change places, and a half where neither
# comes first.
bind_ends <- function(ends, swap) {
  if (!is.null(swap)) {
    ends <- Map(function(own, other) own * (1 - swap) + other * swap, ends, rev(ends))
  }
  matrix(rbind(ends[[1]], ends[[2]]), nrow(ends[[1]]))
}

# The links at unobserved pairs are filled in by their posterior mean, under an exponential prior
# for the node's degree. A node with no other link says much, as networks seldom list a node that
# has none at all, but much less when its links may be among its unobserved pairs.
degree_terms <- function(degree, seen, density) {
  lost <- 1 - seen$share
  whole <- degree + lost * (degree + 1) / (seen$share + 1 / (density * seen$others + 1e-9))
  few <- cbind(degree == 0, degree == 1)
  cbind(log1p(pmax(whole, 0)), few, lost, few * lost)
}

neighbour_terms <- function(shared, degrees, seen) {
  scale <- 1 / pmax(seen$i$share * seen$j$share, least_trusted_share^2)
  count <- shared$count * scale
  cosine <- count / exp((degrees[[1]][, 1] + degrees[[2]][, 1]) / 2)
  cbind(log1p(count), count > 0, log1p(10 * shared$allocation * scale), cosine)
}

# `met` is laid out as meet.h says. A node's terms are, in turn: how few links its neighbours have,
# how often they are linked to each other, how confined its short and its long walks are, and how
# many links its neighbours have.
walk_terms <- function(met, entries) {
  lengths <- seq_len(2 * length(walk_budget) - 1)
  width <- (ncol(met) - length(lengths)) / 2
  ends <- lapply(0:1, function(end) {
    own <- met[, length(lengths) + end * width + seq_len(width), drop = FALSE]
    cbind(
      log1p(own[, 1] * entries), sqrt(own[, 2] / (own[, 1] + (own[, 1] == 0))),
      log1p(own[, 3:4, drop = FALSE] * entries), log1p(own[, 5])
    )
  })
  list(lengths = log1p(met[, lengths, drop = FALSE] * (entries / least_walk_ratio)), ends = ends)
}

# A layer's regression also takes the degrees and common neighbours of this many of the busiest
# other layers. The union of all layers speaks for the rest.
most_other_layers <- 4

# For each of the model's layers, its terms for i -> j: its own, and those of "other layers".
# `local` is list(links, unobserved, space), where `links[[1]]` is the union of all layers.
local_terms <- function(local, pairs, seen, options, union = NULL) {
  links <- local$links
  of_layer <- function(ways) layer_terms(ways, pairs, seen, local$space, options)
  own <- c(list(union %||% of_layer(links[[1]])), lapply(links[-1], of_layer))
  if (length(links) == 1) {
    return(own)
  }
  busiest <- order(-vapply(links[-1], function(ways) length(ways[[1]]$node), 0)) + 1
  lapply(seq_along(links), function(layer) {
    others <- lapply(own[utils::head(setdiff(busiest, layer), most_other_layers)], function(terms) {
      cbind(terms$degrees[, 1:2, drop = FALSE], terms[[2]][, 1:3, drop = FALSE], terms[3][[1]])
    })
    if (layer > 1) {
      others <- c(own[[1]], others, list(crossing_paths(links[[layer]], local, pairs, options)))
    }
    c(own[[layer]], list("other layers" = do.call(cbind, unname(others))))
  })
}

# Paths of two links, one in the layer and one in any layer.
crossing_paths <- function(ways, local, pairs, options) {
  union <- local$links[[1]][[1]]
  counts <- cbind(
    count_shared(ways[[1]], union, pairs, options)$count,
    count_shared(union, ways[[length(ways)]], pairs, options)$count
  )
  if (length(ways) == 1) {
    counts <- cbind(pmin(counts[, 1], counts[, 2]), pmax(counts[, 1], counts[, 2]))
  }
  log1p(counts)
}

# The regression learns from observed pairs, so it knows little of nodes that have hardly any. Below
# this share of the usual node's, the local terms fade out and leave the graphon.
least_trusted_share <- 0.2

local_trust <- function(local, seen) {
  usual <- 1 - length(local$unobserved$node) / (2 * space_size(local$space))
  pmin(pmin(seen$i$share, seen$j$share) / (least_trusted_share * usual), 1)
}
