# The coding of weights, as R/coding-class.R asks. Each of a pair's weights is a variable with bins:
#
#   decorations  "none", and the bins' names
#   breaks       see R/coding-bins.R
#   law          within the bins (R/coding-bins-law.R), or NULL for an even one
#   offset       see R/coding-offset.R, or NULL for bins of the weights themselves
#
# A pair's only weight has just these, and its bins are the decorations. Several weights have them
# for each layer, under the classes of R/coding-joint.R. `smooth` asks for a continuous density.

# nolint start: object_name_linter.

#' @export
choose_coding.binned_coding <- function(graph, bins, k, alpha, pilot, ..., smooth, find_offset) {
  offsets <- if (!is.null(find_offset)) find_offset(graph)
  graph <- without_offsets(graph, list(bins = lapply(offsets, function(one) list(offset = one))))
  single <- nrow(weight_variables(graph)) == 1
  if (single) {
    coded <- choose_bins(graph, bins, k, alpha, pilot)
    coded$alphabet <- with_offset(coded$alphabet, offsets[[1]])
  } else {
    coded <- join_weights(graph, bins, k, alpha, pilot, offsets)
  }
  coded$alphabet$smooth <- if (smooth) TRUE
  follows_k <- is_one_of(bins, c(if (single) "auto", "quantile", "blocksize"))
  c(coded, list(store = bin_graph(coded$alphabet, graph), provisional = is.null(k) && follows_k))
}

#' @export
encode.binned_coding <- function(coding, graph) {
  bin_graph(coding, without_offsets(graph, coding))
}

#' @export
decoder.binned_coding <- function(coding, request, fitted) {
  type <- request$type
  layers <- request$layers %||% 1L
  if (type == "correlation") {
    couples <- utils::combn(layers, 2)
    return(weight_correlations(coding, couples[1, ], couples[2, ]))
  }
  if (type == "reciprocity") {
    return(weight_correlations(coding, layers, layers + length(coding$bins)))
  }
  targets <- if (type %in% weight_summaries) layers else request$layers
  plans <- if (has_classes(coding)) joint_plans(coding, fitted, targets, request$conditions)
  function(prob, given, i, j, error = 0) {
    columns <- Map(function(condition, index) {
      evidence_columns(condition$values[index], coding, condition$variable, i, j)
    }, request$conditions, given)
    do.call(cbind, lapply(seq_along(targets %||% 1), function(place) {
      levels <- joint_probabilities(prob, fitted, plans[[place]], columns, i, j)
      if (type %in% weight_summaries) {
        summarise_levels(levels, coding, type, request$at, targets[place], i, j, error)
      } else if (is.null(targets)) {
        decode_flags(levels, coding, request)
      } else {
        pmin(levels %*% (seq_len(ncol(levels)) > 1), 1)
      }
    }))
  }
}

#' @export
draw_values.binned_coding <- function(coding, codes, fitted, i, j) {
  draw <- function(level, variable) {
    left <- draw_in_bins(level, layer_bins(coding, variable))
    restore_offsets(left, pair_offsets(coding, variable, i, j), level > 0)
  }
  if (has_classes(coding)) draw_jointly(coding, codes, fitted, i, j, draw) else draw(codes, 1)
}

#' @export
extend_coding.binned_coding <- function(coding, graph, old) {
  layers <- alphabet_layers(coding)
  if (!identical(graph_layers(graph), layers)) {
    graph <- subset(graph, layers = layers)
  }
  if (has_classes(coding)) {
    nodes <- c(coding$sample[c("i", "j")], list(nodes = coding$sample[["nodes"]] %||% TRUE))
    coding$sample[names(nodes)] <- lapply(nodes, function(nodes) as.integer(old)[nodes])
  }
  arcs <- if (has_offsets(coding)) offset_arcs(graph)
  coding <- map_offsets(coding, function(offset, layer) {
    extend_offset(offset, arcs[[layer]], graph, old)
  })
  list(alphabet = coding, graph = graph)
}

#' @export
given_variables.binned_coding <- function(coding) {
  variables <- coding[["variables"]]
  named <- which(as.logical(variables$reverse) | !is.na(variables$layer))
  as.list(stats::setNames(named, variables$name[named]))
}

#' @export
weight_pieces.binned_coding <- function(coding) {
  law <- bin_law(coding)
  none <- list(column = 1L, share = 1, lower = 0, upper = 0)
  sorted_pieces(bind_fields(list(none, law)), isTRUE(law$whole))
}

#' @export
is_coding_of.binned_coding <- function(coding, graph) {
  variables <- weight_variables(graph)
  is_single <- nrow(variables) == 1
  if (is_single) is_bin_alphabet(coding, graph$n) else is_joint_alphabet(coding, variables, graph$n)
}

#' @export
coding_traits.binned_coding <- function(x) {
  list(
    summaries = weight_summaries, theory_power = function(alpha) 3 / (4 * alpha + 3),
    # A start knows the order of the bins, which the loss does not, so a swap needs more evidence.
    swap_threshold = 2.5, statistics = c("Edge weight", "Node total"),
    lines = c(
      Weights = describe_offsets(x), Bins = if (!has_classes(x)) list_names(x[["decorations"]][-1])
    ),
    knots = x[["breaks"]], whole = isTRUE((x[["offset"]] %||% x[["law"]])$whole),
    stepped = is.null(x[["offset"]] %||% x[["law"]])
  )
}

# nolint end

has_classes <- function(coding) {
  !is.null(coding[["tree"]])
}

# Weights beyond the bins join the outer ones.
bin_graph <- function(coding, graph) {
  if (has_classes(coding)) encode_jointly(coding, graph) else bin_store(graph$store, coding$breaks)
}
