# Decorations that are seen only a few times cannot tell block pairs apart, and reward any model
# that memorises them. So they are pooled into classes: runs of their ranks, or with the nearest of
# the common ones. "none" is always class 1, alone.

# For shapes and `k = "cv"`.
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
  place <- rank_places(level, counts * !own)
  cuts <- if (directed) ceiling(sqrt(runs)) else runs
  run <- (level > 0) * pmax(ceiling(cuts * place$middle / max(place$total, 1)), 1)
  class <- ifelse(own, -seq_along(counts), run * (runs + 2) + run[mirror])
  match(class, unique(class))
}

# At most `most` classes, for the smooth fit. The commonest decorations lead them, and each other
# joins the leader that is nearest in its `traits`, so that mirror images stay mirror images. Labels
# have no traits to go by, and the rare ones gather in the class of the rarest leader.
pool_decorations <- function(traits, counts, mirror, most) {
  code <- seq_along(counts)
  if (length(counts) <= most) {
    return(code)
  }
  edges <- code[-1][order(-counts[-1], pmin(code, mirror)[-1])]
  leaders <- edges[seq_len(most - 3)]
  leaders <- rev(unique(c(leaders, mirror[leaders], utils::head(edges[mirror[edges] == edges], 1))))
  nearest <- leaders[nearest_leaders(traits, leaders, mirror == code)]
  nearest[c(1, leaders)] <- c(1, leaders)
  nearest <- ifelse(mirror < code, mirror[nearest[mirror]], nearest)
  match(nearest, sort(unique(nearest)))
}

# The same for the link model, to which decorations with the same `flags` are one pattern.
pool_patterns <- function(flags, counts, most) {
  pattern <- group_rows(asplit(flags, 2))
  if (max(pattern) <= most) {
    return(pattern)
  }
  leaders <- utils::head(order(-rowsum(counts, pattern)[-1]), most - 1)
  c(1L, nearest_leaders(flags[!duplicated(pattern), ][-1, ], leaders) + 1L)[pattern]
}

# For each row x of `traits`, the place among the `leaders` of the nearest, c, which maximises
# x'c - |c|^2 / 2. A `symmetric` row joins only another.
nearest_leaders <- function(traits, leaders, symmetric = logical(nrow(traits))) {
  centres <- traits[leaders, , drop = FALSE]
  centres <- cbind(centres, rowSums(centres^2))
  over_chunks(nrow(traits), length(leaders), function(run) {
    closeness <- tcrossprod(cbind(traits[run, , drop = FALSE], -0.5), centres)
    closeness[symmetric[run], !symmetric[leaders]] <- -Inf
    max.col(round(closeness, 9), "first")
  })
}

# list(level, scores): at most `most` classes of about equal size for the values that are not zero,
# and for zero and each class, its rank among them.
rank_classes <- function(value, most) {
  edges <- sort(value[value != 0])
  upper <- unique(edges[ceiling(length(edges) * seq_len(most) / most)])
  level <- (findInterval(value, upper, left.open = TRUE) + 1L) * (value != 0)
  list(level = level, scores = rank(c(0, upper)))
}
