# A formula of covariates, read into plain data that can be saved: list(space, terms). Each term is
# list(kind, value), and gives every ordered pair one number.

term_kinds <- list(
  match = function(value, i, j) 1 * (value[i] == value[j] & value[i] > 0),
  absdiff = function(value, i, j) abs(value$x[i] - value$x[j])^value$pow,
  sum = function(value, i, j) value[i] + value[j],
  sender = function(value, i, j) value[i],
  receiver = function(value, i, j) value[j],
  matrix = function(value, i, j) value[cbind(i, j)],
  oblong = function(value, i, j) value[cbind(pmin(i, j), pmax(i, j) - nrow(value))],
  listed = function(value, i, j) {
    key <- if (value$oriented) cell_index(value$n, i, j) else pair_key(value$n, i, j)
    c(value$x, value$default)[match(key, value$key, nomatch = length(value$x) + 1)]
  }
)

# pairs x terms, for the direction from i to j.
covariate_values <- function(covariates, i, j) {
  values <- lapply(covariates$terms, function(term) term_kinds[[term$kind]](term$value, i, j))
  numbers <- unlist(values, use.names = FALSE)
  matrix(numbers, length(i), length(values), dimnames = list(NULL, names(values)))
}

read_covariates <- function(formula, graph) {
  if (is.null(formula)) {
    return(NULL)
  }
  if (!rlang::is_formula(formula, scoped = TRUE, lhs = FALSE)) {
    abort_decographon(
      "{.arg covariates} must be a one-sided formula such as {.code ~ nodematch(\"office\")}, not
       {describe_value(formula)}."
    )
  }
  readers <- term_readers(graph)
  terms <- unlist(lapply(summands(formula[[2]]), function(call) {
    name <- if (rlang::is_call(call) && is.name(call[[1]])) as.character(call[[1]])
    if (!is_one_of(name, names(readers))) {
      abort_decographon(c(
        "{.arg covariates} has the unknown term {.code {deparse1(call)}}.",
        i = "The terms are {.fn {names(readers)}}, joined by {.code +}."
      ))
    }
    read_term(call, readers[name], environment(formula))
  }), recursive = FALSE)
  check_identified(list(terms = terms), graph)
}

summands <- function(code) {
  if (rlang::is_call(code, c("+", "("))) {
    return(unlist(lapply(as.list(code)[-1], summands), recursive = FALSE))
  }
  list(code)
}

read_term <- function(call, reader, envir) {
  withCallingHandlers(eval(call, reader, envir), error = function(error) {
    if (!inherits(error, "decographon_error")) {
      abort_decographon(c(
        "Could not read the term {.code {deparse1(call)}}.",
        i = "Give a node attribute's name in quotes."
      ), parent = error)
    }
  })
}

# By name, functions that take a term's arguments and return a named list of terms.
term_readers <- function(graph) {
  readers <- list(
    nodematch = function(attr, diff = FALSE, levels = NULL) {
      level <- attribute_levels(graph, attr, "nodematch")
      chosen <- choose_levels(level, levels, attr)
      kept <- if (check_flag(diff)) as.list(chosen) else list(chosen)
      code <- as.integer(level)
      new_terms(
        "match", lapply(kept, function(kept) code * (code %in% kept)),
        paste0("nodematch.", attr, if (diff) paste0(".", base::levels(level)[chosen]))
      )
    },
    absdiff = function(attr, pow = 1) {
      value <- list(x = attribute_numbers(graph, attr, "absdiff"), pow = check_number(pow, 0, 100))
      new_terms("absdiff", list(value), paste0("absdiff", if (pow != 1) pow, ".", attr))
    },
    edgecov = function(x, attrname = NULL, default = NULL) {
      edge_terms(graph, x, deparse1(substitute(x)), attrname, default)
    }
  )
  for (prefix in c("node", "nodeo", "nodei", "b1", "b2")) {
    readers[paste0(prefix, c("cov", "factor"))] <- node_term_readers(graph, prefix)
  }
  readers
}

node_term_readers <- function(graph, prefix) {
  force(prefix)
  list(
    function(attr) {
      name <- paste0(prefix, "cov")
      role <- node_role(pair_space(graph), prefix, name)
      value <- attribute_numbers(graph, attr, name, role$nodes)
      new_terms(role$kind, list(value), paste0(name, ".", attr))
    },
    function(attr, levels = -1) {
      name <- paste0(prefix, "factor")
      role <- node_role(pair_space(graph), prefix, name)
      level <- attribute_levels(graph, attr, name, role$nodes)
      if (nlevels(level) < 2) {
        abort_constant(paste0(name, ".", attr))
      }
      chosen <- base::levels(level)[choose_levels(level, levels, attr)]
      if (length(chosen) == nlevels(level)) {
        abort_decographon(c(
          "{.fn {name}} of all the values of {.field {attr}} is collinear with the intercept.",
          i = "Leave one out as the baseline, as {.code levels = -1} does."
        ))
      }
      check_memory(8 * graph$n * length(chosen), "The term", "Use an attribute with fewer values.")
      flags <- lapply(chosen, function(one) 1 * (level %in% one))
      new_terms(role$kind, flags, paste(name, attr, chosen, sep = "."))
    }
  )
}

new_terms <- function(kind, values, names) {
  stats::setNames(lapply(values, function(value) list(kind = kind, value = value)), names)
}

# Which nodes a term reads, and how. Without direction, a two-mode graph's rows are the senders.
node_role <- function(space, prefix, name) {
  end <- c(node = 0, nodeo = 1, nodei = 2, b1 = 1, b2 = 2)[[prefix]]
  if (end == 0 || space$directed && startsWith(prefix, "node")) {
    return(list(kind = c("sum", "sender", "receiver")[end + 1], nodes = seq_len(space$n)))
  }
  if (!is_two_mode(space)) {
    abort_decographon(c(
      "{.fn {name}} needs a {if (startsWith(prefix, 'node')) 'directed' else 'two-mode'} graph.",
      i = "Use {.fn {sub(prefix, 'node', name)}}."
    ))
  }
  list(kind = "sum", nodes = pair_ends(space)[[end]])
}

attribute_of <- function(graph, attr, term, nodes) {
  known <- names(graph$nodes)
  if (!is_one_of(attr, known)) {
    abort_decographon(c(
      "{.fn {term}} names the unknown node attribute {describe_value(attr)}.",
      i = if (length(known) > 1) "The graph has the {list_of(known[-1], 'attribute', 20)}.",
      i = "{.code decorated_graph(x, nodes = )} takes a data frame of attributes."
    ))
  }
  value <- graph$nodes[[attr]]
  if (!is.atomic(value) || !is.null(dim(value))) {
    abort_decographon("The node attribute {.field {attr}} must hold plain numbers or text.")
  }
  missing <- nodes[is.na(value[nodes]) | is.infinite(unclass(value)[nodes])]
  if (length(missing) > 0) {
    abort_decographon(c(
      "The covariate {.field {attr}} is missing or infinite for
       {list_of(graph$nodes$name[missing], 'node', 3)}.",
      i = "Fill it in, or leave those nodes out with {.fn subset}.",
      i = if (is_two_mode(pair_space(graph))) "{.fn b1cov} and its like read one side alone."
    ))
  }
  value[nodes]
}

# 0 beyond `nodes`.
attribute_numbers <- function(graph, attr, term, nodes = seq_len(graph$n)) {
  value <- attribute_of(graph, attr, term, nodes)
  if (is.character(value) || is.factor(value)) {
    abort_decographon(c(
      "{.fn {term}} needs numbers, but {.field {attr}} holds text.",
      i = "Use {.fn nodematch} or {.fn nodefactor}."
    ))
  }
  replace(numeric(graph$n), nodes, as.numeric(value))
}

# A factor, NA beyond `nodes`.
attribute_levels <- function(graph, attr, term, nodes = seq_len(graph$n)) {
  value <- attribute_of(graph, attr, term, nodes)
  levels <- sort(unique(value), method = "radix")
  code <- replace(rep(NA_integer_, graph$n), nodes, match(value, levels))
  structure(code, levels = as_names(levels), class = "factor")
}

# The places of the levels that `levels` picks, read as ergm reads it: numbers and flags index the
# sorted values, and text, or anything in I(), is the values themselves.
choose_levels <- function(level, levels, attr) {
  known <- base::levels(level)
  places <- seq_along(known)
  chosen <- if (is.null(levels)) {
    places
  } else if (is.character(levels) || is.factor(levels) || inherits(levels, "AsIs")) {
    match(as_names(structure(levels, class = setdiff(oldClass(levels), "AsIs"))), known)
  } else if (is.logical(levels) || is_index(levels, length(known))) {
    places[levels]
  }
  if (length(chosen) == 0 || anyNA(chosen) || anyDuplicated(chosen)) {
    abort_decographon(c(
      "{.arg levels} must pick some values of {.field {attr}}, each once.",
      i = "It has the {list_of(known, 'value', 20)}.",
      i = "Numbers are places in that order, and negative ones are left out. Put values that are
           numbers in {.fn I}."
    ))
  }
  chosen
}

is_index <- function(x, size) {
  are_finite(x) && (all(x %in% seq_len(size)) || all(-x %in% seq_len(size)))
}

abort_constant <- function(name) {
  abort_decographon(c(
    "The covariate {.field {name}} is constant, so it has no effect to estimate.",
    i = "Leave it out of {.arg covariates}."
  ))
}

# Enough to show any variation that an effect could be estimated from.
identifying_pairs <- 5e4

check_identified <- function(covariates, graph) {
  space <- pair_space(graph)
  terms <- covariates$terms
  check_memory(50 * identifying_pairs * length(terms), "The covariates", "Use fewer terms.")
  pairs <- even_pairs(space, identifying_pairs)
  if (space_size(space) > identifying_pairs) {
    edges <- store_pairs(graph$store)
    pairs <- join_pairs(pairs, take_pairs(edges, strided(length(edges$i), identifying_pairs)))
  }
  values <- covariate_values(covariates, c(pairs$i, pairs$j), c(pairs$j, pairs$i))
  size <- apply(abs(values), 2, max)
  constant <- !(apply(values, 2, function(x) diff(range(x))) > 1e-12 * size)
  if (any(constant)) {
    abort_constant(names(terms)[constant][1])
  }
  decomposition <- qr(scale(values / rep(size, each = nrow(values))))
  if (decomposition$rank < length(terms)) {
    abort_decographon(c(
      "The covariate {.field {names(terms)[decomposition$pivot[decomposition$rank + 1]]}} is
       collinear with those before it, so their effects cannot be told apart.",
      i = "Leave it out of {.arg covariates}."
    ))
  }
  covariates
}
