# Predictions for pairs that are given by their positions, in pieces of bounded memory.

predict_pairs <- function(fit, i, j, request) {
  width <- length(request$columns)
  check_memory(
    8 * length(i) * width, "The prediction",
    "Ask for fewer pairs at a time, or for a {.arg type} with fewer columns."
  )
  if (!is_blockwise(fit)) {
    return(predict_rows(fit, i, j, request, seq_along(i)))
  }
  # Pairs that join the same blocks under the same condition have the same answer.
  varying <- request$given[lengths(request$given) > 1]
  group <- group_rows(c(list(fit$labels[i], fit$labels[j]), varying))
  predict_rows(fit, i, j, request, which(!duplicated(group)))[group, , drop = FALSE]
}

predict_rows <- function(fit, i, j, request, rows) {
  result <- matrix(0, length(rows), length(request$columns), dimnames = list(NULL, request$columns))
  chunks <- chunk_ranges(length(rows), length(fit$alphabet$decorations) + ncol(result))
  for_chunks(fit, chunks, function(chunk) {
    part <- rows[chunk]
    decode <- function(member = NULL) {
      prob <- pair_probabilities(fit, i[part], j[part], member)
      decode_request(prob, fit, request, part, i[part], j[part])
    }
    result[chunk, ] <<- if (!is.null(request[["answer"]])) {
      request$answer(fit, i[part], j[part])
    } else if (request$spread) {
      weighted_sd(decode, member_weights(fit))
    } else {
      decode()
    }
  })
  result
}

for_chunks <- function(fit, chunks, fill) {
  map_with_progress(fit$control[["progress"]], "Predicting", chunks, fill)
}

# West's running update, which neither stores the members' values nor subtracts two large sums.
weighted_sd <- function(value_of, weights) {
  total <- mean <- squares <- 0
  for (member in which(weights > 0)) {
    step <- value_of(member) - mean
    share <- weights[member] / (total + weights[member])
    mean <- mean + share * step
    squares <- squares + total * share * step^2
    total <- total + weights[member]
  }
  sqrt(squares / total)
}

# The level of the interval, or NULL for none.
check_interval <- function(fit, interval, level, spread) {
  if (!check_flag(interval)) {
    return(NULL)
  }
  if (is.null(estimator(fit)[["interval"]])) {
    abort_decographon(c(
      "A fit from {.fn {estimator(fit)$name}} has no honest interval for a pair, as it treats the
       nodes' positions as known.",
      i = "{.fn fit_graphon_smooth} has one."
    ))
  }
  level <- check_level(level)
  estimator(fit)$doubt(fit)
  level
}

# predict_pairs(), or with a `level`, list(fit, lower, upper) of such matrices.
predict_some <- function(fit, i, j, request, level) {
  estimate <- predict_pairs(fit, i, j, request)
  if (is.null(level)) {
    return(estimate)
  }
  result <- list(fit = estimate, lower = estimate, upper = estimate)
  # An interval holds some hundreds of draws of each number at once.
  width <- 32 * max(ncol(estimate), length(fit$alphabet$decorations))
  for_chunks(fit, chunk_ranges(length(i), width), function(part) {
    decode <- function(prob, ...) decode_request(prob, fit, request, part, i[part], j[part], ...)
    bounds <- estimator(fit)$interval(fit, i[part], j[part], decode, level)
    result$lower[part, ] <<- bounds$lower
    result$upper[part, ] <<- bounds$upper
  })
  result
}

# What a user gets: predict_some(), or without `pairs` predict_all(), and any doubt about it.
answer_request <- function(fit, pairs, request, level) {
  answer <- if (is.null(pairs)) {
    predict_all(fit, request, level)
  } else {
    predict_some(fit, pairs$i, pairs$j, request, level)
  }
  warn_unsupported(fit, request, pairs)
  answer
}

# predict_some() for all pairs, as arrays.
predict_all <- function(fit, request, level) {
  if (is.null(level)) {
    return(pair_array(fit, request$columns, function(i, j) predict_pairs(fit, i, j, request)))
  }
  width <- length(request$columns)
  all <- pair_array(fit, rep(request$columns, 3), function(i, j) {
    do.call(cbind, predict_some(fit, i, j, request, level))
  })
  lapply(c(fit = 0, lower = 1, upper = 2), function(part) {
    all[, , part * width + seq_len(width), drop = FALSE]
  })
}

# The first ends x second ends x columns array of `value_of(i, j)`, a pairs x columns matrix.
pair_array <- function(fit, columns, value_of) {
  space <- pair_space(fit$graph)
  ends <- pair_ends(space)
  sides <- c(lengths(ends, use.names = FALSE), length(columns))
  check_memory(
    8 * prod(sides), paste("An array of", paste(format_count(sides), collapse = " x ")),
    "Give the {.arg pairs} that you need."
  )
  names <- fit$graph$nodes$name
  result <- array(0, sides, list(names[ends$i], names[ends$j], columns))
  symmetric <- is_symmetric(space)
  for_chunks(fit, chunk_ranges(sides[2], sides[1] * sides[3] / (1 + symmetric)), function(chunk) {
    heights <- if (symmetric) chunk else rep(sides[1], length(chunk))
    i <- sequence(heights)
    j <- rep(chunk, heights)
    values <- value_of(i, ends$j[j])
    slice <- rep((seq_along(columns) - 1) * prod(sides[1:2]), each = length(i))
    result[cell_index(sides[1], i, j) + slice] <<- values
    if (symmetric) {
      result[cell_index(sides[1], j, i) + slice] <<- values
    }
  })
  result
}
