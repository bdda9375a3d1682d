# Damaged copies of R objects.

# The path of every element of nested lists, as a vector of positions named by the fields.
field_paths <- function(x) {
  if (!is.list(x)) {
    return(list())
  }
  unlist(lapply(seq_along(x), function(place) {
    step <- stats::setNames(place, rlang::names2(x)[place])
    c(list(step), lapply(field_paths(.subset2(x, place)), function(path) c(step, path)))
  }), recursive = FALSE)
}

path_name <- function(path) {
  paste(ifelse(names(path) == "", path, names(path)), collapse = "$")
}

# Classes are set aside meanwhile, so that no method can repair or refuse the damage.
damage_at <- function(x, path, damage) {
  if (length(path) == 0) {
    return(damage(x))
  }
  class <- oldClass(x)
  x <- unclass(x)
  x[path[[1]]] <- list(damage_at(x[[path[[1]]]], path[-1], damage))
  oldClass(x) <- class
  x
}

# A damage that overwrites one element of a vector, chosen at random, and keeps the vector's type.
overwrite_with <- function(value) {
  function(x) {
    if (is.atomic(x) && length(x) > 0) {
      class <- oldClass(x)
      x <- unclass(x)
      x[sample.int(length(x), 1)] <- suppressWarnings(as.vector(value, typeof(x)))
      oldClass(x) <- class
    }
    x
  }
}

on_vectors <- function(damage) {
  function(x) if (is.atomic(x) && length(x) > 0 || is.list(x)) damage(unclass(x)) else x
}

damages <- list(
  null = function(x) NULL,
  text = function(x) "a",
  closure = function(x) identity,
  list = function(x) list(x),
  complex = function(x) 1i,
  empty = on_vectors(function(x) x[0]),
  shorter = on_vectors(function(x) x[-1]),
  longer = on_vectors(function(x) c(x, x[1])),
  bare = on_vectors(function(x) `attributes<-`(x, NULL)),
  reshaped = on_vectors(function(x) array(x, c(1, length(x)))),
  shuffled = on_vectors(function(x) replace(x, seq_along(x), x[sample.int(length(x))])),
  retyped = function(x) if (is.integer(x) && !is.object(x)) x + 0 else x,
  missing = overwrite_with(NA),
  zero = overwrite_with(0),
  one = overwrite_with(1),
  negative = overwrite_with(-1),
  beyond = overwrite_with(250),
  largest = overwrite_with(.Machine$integer.max),
  huge = overwrite_with(1e300),
  infinite = overwrite_with(-Inf)
)

# Calls `try(damaged)` for each path and each damage, or for a random `share` of these cases.
# Returns the results, named by their case. A damage that changes nothing is no case.
try_damages <- function(x, try, paths = field_paths(x), kinds = names(damages), share = 1) {
  results <- list()
  for (path in paths) {
    for (kind in kinds[stats::runif(length(kinds)) < share]) {
      damaged <- damage_at(x, path, damages[[kind]])
      if (!identical(damaged, x)) {
        results[[paste(path_name(path), kind)]] <- try(damaged)
      }
    }
  }
  unlist(results)
}
