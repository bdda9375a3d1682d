# What the panels of a picture show. A choice of panels is a list:
#
#   show    "link", "layer", "label", "prob", "mean", "correlation" or "reciprocity"
#   names   the panels' titles
#   layers  the numbers of the layers that they are about, or NULL
#   values  decorations x panels: what a pair adds to each; NULL where decorations do not say
#   legend  the title of the colour scale
#   note    sentences for the caption

usual_shows <- c(binary = "link", categorical = "label", multiplex = "layer", weighted = "mean")

# A subject is what has panels: list(type, alphabet, layers, count). `count(show)` gives the pairs
# of each decoration, or the edges of each layer. Weights have no alphabet until they are fitted.
graph_subject <- function(g, alphabet = g$alphabet) {
  count <- function(show) {
    if (show == "layer") describe_graph(g)$layers$pairs else store_tally(encode(alphabet, g))$counts
  }
  list(type = g$type, alphabet = alphabet, layers = graph_layers(g), count = count)
}

fit_subject <- function(fit) {
  graph_subject(fit$graph, fit$alphabet)
}

# The `show` of a picture of data, which has no correlations.
check_show <- function(show, subject) {
  if (is.null(show)) {
    empty <- subject$type == "categorical" && length(subject$alphabet$decorations) == 1
    return(if (empty) "link" else usual_shows[[subject$type]])
  }
  unfitted <- c("link", if (!is.null(subject$layers)) "layer", "mean")
  check_choice(show, if (is.null(subject$alphabet)) unfitted else c(unname(usual_shows), "prob"))
}

# `most` panels fit the page.
choose_panels <- function(subject, show, which, most) {
  alphabet <- subject$alphabet
  if (show == "label" && subject$type != "categorical") {
    abort_decographon(c(
      "{.val label} needs a categorical graph, but this one is {subject$type}.",
      i = "{.val prob} shows each decoration's probability."
    ))
  }
  if (!is.null(alphabet) && show != "label") {
    check_type_applies(show, alphabet, subject$type)
  }
  panels <- if (show %in% c("prob", "label")) {
    decoration_panels(subject, show, which, most)
  } else if (show != "link" && !is.null(subject$layers)) {
    layer_panels(subject, show, which, most)
  } else {
    single_panel(subject, show, which)
  }
  legends <- c(
    link = "Probability\nof a link", mean = "Mean\nweight", correlation = "Correlation",
    reciprocity = "Correlation of\nthe directions"
  )
  c(panels, list(show = show, legend = as.list(legends)[[show]] %||% "Probability"))
}

single_panel <- function(subject, show, which) {
  if (!is.null(which)) {
    abort_decographon("{.arg which} picks layers or decorations, but {.val {show}} has one panel.")
  }
  values <- if (subject$type != "weighted") {
    switch(show, link = 1 * alphabet_linked(subject$alphabet), mean = subject$alphabet$values)
  }
  names <- c(link = "any link", mean = "weight", reciprocity = "reciprocity")[[show]]
  list(names = names, values = if (!is.null(values)) cbind(values))
}

least_spread_layers <- 10

layer_panels <- function(subject, show, which, most) {
  known <- subject$layers
  if (show == "correlation") {
    # The most layers whose couples fit the page.
    most <- max(floor((1 + sqrt(1 + 8 * most)) / 2), 2)
  }
  # Layers may be years, so a page of them is spread over their order. A few are the busiest.
  count <- if (most < least_spread_layers) function() subject$count("layer")
  panels <- fitting_panels(known, seq_along(known), which, most, "layer", count)
  names <- known[panels$chosen]
  if (show == "correlation") {
    if (length(names) < 2) {
      abort_decographon("A correlation needs at least two layers in {.arg which}.")
    }
    names <- utils::combn(names, 2, paste, collapse = ":")
  }
  flags <- show == "layer" && subject$type != "weighted"
  list(
    names = names, layers = panels$chosen, note = panels$note,
    values = if (flags) subject$alphabet$layers[, panels$chosen, drop = FALSE] + 0
  )
}

# Their titles are long, and the rarer ones are nearly empty.
most_decoration_panels <- 12

decoration_panels <- function(subject, show, which, most) {
  alphabet <- subject$alphabet
  group <- if (show == "label") alphabet_labels(alphabet) else seq_along(alphabet$decorations)
  known <- levels(group) %||% alphabet$decorations
  group <- as.integer(group)
  most <- min(most, most_decoration_panels)
  # "none" is near 1 in most networks, and would drown the others' colours.
  offered <- if (length(known) > 1) seq_along(known)[-1] else 1L
  noun <- if (show == "label") "label" else "decoration"
  panels <- fitting_panels(known, offered, which, most, noun, function() {
    drop(rowsum(subject$count("prob"), group))
  })
  chosen <- panels$chosen
  names <- known[chosen]
  if (subject$type == "multiplex" && length(subject$layers) > 1) {
    exact <- chosen > 1 & rowSums(alphabet_flags(alphabet, TRUE)[chosen, , drop = FALSE] == 0) > 0
    names[exact] <- paste(names[exact], "only")
  }
  hidden <- if (length(which) == 0 && length(known) > 1) "\"none\", for no edge, is not shown."
  list(names = names, values = outer(group, chosen, "==") + 0, note = c(panels$note, hidden))
}

# list(chosen, note): the places in `known` of `which`, or else `most` of the `offered` in their
# order: the commonest by `count()`, or evenly spread ones if that is NULL.
fitting_panels <- function(known, offered, which, most, noun, count) {
  if (length(which) > 0) {
    return(list(chosen = match(pick_names(which, known, noun), known)))
  }
  if (length(offered) <= most) {
    return(list(chosen = offered))
  }
  if (is.null(count)) {
    chosen <- offered[round(seq(1, length(offered), length.out = most))]
    how <- paste(most, "evenly spread")
  } else {
    chosen <- sort(offered[order(-count()[offered])[seq_len(most)]])
    how <- paste0("The ", if (most > 1) paste0(most, " "), "commonest")
  }
  all <- count_of(length(offered), noun)
  list(chosen = chosen, note = sprintf("%s of %s; choose others with `which`.", how, all))
}

is_correlation_panel <- function(panels) {
  panels$show %in% c("correlation", "reciprocity")
}

# pairs x panels.
panel_values <- function(fit, panels, i, j) {
  if (!is.null(panels$values)) {
    return(decode_pairs(fit, i, j, function(prob, rows) prob %*% panels$values))
  }
  request <- prediction_request(fit, panels$show, NULL, NULL, 1, layer = panels$layers)
  decode_pairs(fit, i, j, function(prob, rows) {
    values <- decode_request(prob, fit, request, rows, i[rows], j[rows])
    replace(values, if (needs_support(request)) lacks_support(fit, request, i[rows], j[rows]), NA)
  })
}
