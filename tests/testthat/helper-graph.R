# A symmetric matrix with names, whose pairs are drawn by draw(count).
random_adjacency <- function(n, draw, missing = 0) {
  x <- matrix(0, n, n)
  x[upper.tri(x)] <- replace(draw(choose(n, 2)), stats::runif(choose(n, 2)) < missing, NA)
  x <- x + t(x)
  dimnames(x) <- rep(list(sprintf("n%03d", seq_len(n))), 2)
  x
}

draw_from <- function(values, density) {
  function(count) {
    values[sample.int(length(values), count, TRUE)] * (stats::runif(count) < density)
  }
}

# The rows of an edge list for a symmetric matrix: shuffled, with some reversed or repeated.
edges_of <- function(x) {
  cells <- which(upper.tri(x) & (is.na(x) | x != 0), arr.ind = TRUE, useNames = FALSE)
  cells <- rbind(cells, cells[stats::runif(nrow(cells)) < 0.3, , drop = FALSE])
  flip <- stats::runif(nrow(cells)) < 0.5
  cells[flip, ] <- cells[flip, 2:1]
  cells <- cells[sample.int(nrow(cells)), , drop = FALSE]
  data.frame(from = rownames(x)[cells[, 1]], to = rownames(x)[cells[, 2]], weight = x[cells])
}

# What a graph says, apart from how it is stored and how it was read.
graph_content <- function(g) {
  list(type = g$type, nodes = g$nodes$name, alphabet = g$alphabet, pairs = store_pairs(g$store))
}

expect_same_graph <- function(object, expected) {
  testthat::expect_identical(graph_content(check_graph(object)), graph_content(expected))
}

# A file of these lines, or bytes, that lasts as long as the calling test.
local_text <- function(content, fileext = ".csv", envir = parent.frame()) {
  path <- withr::local_tempfile(fileext = fileext, .local_envir = envir)
  writeBin(if (is.raw(content)) content else text_bytes(content), path)
  path
}

text_bytes <- function(lines, encoding = "UTF-8", eol = "\n") {
  iconv(enc2utf8(paste0(lines, eol, collapse = "")), "UTF-8", encoding, toRaw = TRUE)[[1]]
}

read_text <- function(content, ..., fileext = ".csv") {
  read_decorated_graph(local_text(content, fileext), ...)
}

# The weights of a star, read from these cells.
read_weights <- function(text, sep = "\t", ...) {
  lines <- c(paste("from", "to", "weight", sep = sep), paste(0, seq_along(text), text, sep = sep))
  unname(as.matrix(read_text(lines, ...))[1, -1])
}

# Arcs among n nodes in some layers, as an array with names, in which a few pairs are unobserved.
random_arcs <- function(n, layers, values, density = 0.4, missing = 2) {
  x <- array(draw_from(values, density)(n * n * layers), c(n, n, layers))
  names <- sprintf("n%03d", seq_len(n))
  dimnames(x) <- list(names, names, sprintf("L%d", seq_len(layers)))
  for (node in seq_len(n)) x[node, node, ] <- 0
  for (node in seq_len(missing)) x[node, n, ] <- x[n, node, ] <- NA
  x
}

# The rows of an edge list for a matrix or an array, shuffled.
arcs_of <- function(x) {
  rows <- as.data.frame(as.table(x), stringsAsFactors = FALSE)
  names(rows) <- c("from", "to", if (!is.matrix(x)) "layer", "weight")
  listed <- which(is.na(rows$weight) | rows$weight != 0)
  rows[listed[sample.int(length(listed))], ]
}

rebuilt_graph <- function(g) {
  directed <- if (pair_space(g)$directed) "keep" else "auto"
  decorated_graph(as.data.frame(g), g$request$type, nodes = g$nodes, directed = directed)
}

# Replaces objects of the package for as long as the calling test runs.
local_internals <- function(..., envir = parent.frame()) {
  rlang::local_bindings(..., .env = unlocked_namespace(...names(), envir), .frame = envir)
}

unlocked_namespace <- function(names, envir) {
  package <- asNamespace("decographon")
  rlang::env_binding_unlock(package, names)
  withr::defer(rlang::env_binding_lock(package, names), envir)
  package
}

layers_of <- function(g) {
  summary(g)$layers$layer
}

is_sparse <- function(g) {
  summary(g)$storage == "sparse"
}
