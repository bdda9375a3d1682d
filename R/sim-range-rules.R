# The rules of interval arithmetic, for R/sim-range.R. A rule takes the arguments of its function,
# any of which may be a range. Rounding keeps the order of numbers, so a rule that applies a
# monotone operation to the ends of a range also bounds its rounded results.

# Functions are known by what they are, so a user's own `exp` is not taken for R's.
range_rule <- function(f) {
  for (name in names(range_rules)) {
    if (identical(f, get(name, asNamespace("stats")))) {
      return(range_rules[[name]](f))
    }
  }
}

check_known <- function(...) {
  if (holds_range(list(...))) {
    abort_unbounded("a parameter that depends on x or y")
  }
}

spanning <- function(...) {
  new_range(pmin(...), pmax(...))
}

# For a function that never falls when one of its arguments rises.
rising_rule <- function(f) {
  function(...) {
    # A range does not say where the true value is NaN.
    if ("na.rm" %in% ...names()) {
      abort_unbounded("na.rm")
    }
    at <- function(end) lapply(list(...), function(x) if (is_range(x)) x[[end]] else x)
    new_range(do.call(f, at("low")), do.call(f, at("high")))
  }
}

# For a function that only arranges or adds up the elements of its first argument.
arranging_rule <- function(f) {
  function(x, ...) {
    check_known(...)
    new_range(f(low_of(x), ...), f(high_of(x), ...))
  }
}

# For a function that rises or falls throughout with its first argument, from `least` on.
monotone_rule <- function(f, least = -Inf) {
  function(x, ...) {
    check_known(...)
    spanning(f(pmax(low_of(x), least), ...), f(pmax(high_of(x), least), ...))
  }
}

# For a function of two arguments that has its extremes at the corners, except where `breaks`.
corner_rule <- function(f, breaks = function(a, b) FALSE) {
  function(a, b) {
    ends <- function(x) if (is_range(x)) list(x$low, x$high) else list(plain_numbers(x))
    corners <- do.call(c, lapply(ends(a), function(one) Map(f, list(one), ends(b))))
    unknown <- ifelse(breaks(a, b), NA, 0)
    new_range(do.call(pmin, corners) + unknown, do.call(pmax, corners) + unknown)
  }
}

# A divisor that starts at zero is positive, unless that zero has a minus sign.
divides_by_zero <- function(a, b) {
  1 / low_of(b) <= 0 & high_of(b) >= 0
}

range_minus <- function(a, b) {
  if (missing(b)) {
    return(range_minus(0, a))
  }
  new_range(low_of(a) - high_of(b), high_of(a) - low_of(b))
}

range_abs <- function(x) {
  new_range(pmax(x$low, -x$high, 0), pmax(-x$low, x$high))
}

# A negative number has only whole powers.
range_power <- function(a, b) {
  power <- corner_rule(`^`, function(a, b) low_of(a) < 0)
  if (is_range(b) || length(b) > 1) {
    return(power(a, b))
  }
  if (b %% 2 == 0) {
    return(power(range_abs(a), b))
  }
  if (b %% 1 != 0) {
    return(power(rising_rule(pmax)(a, 0), b))
  }
  corner_rule(`^`, function(a, b) b < 0 & divides_by_zero(1, a))(a, b)
}

range_remainder <- function(a, b) {
  check_known(b)
  wraps <- a$low %/% b != a$high %/% b
  spanning(ifelse(wraps, 0, a$low %% b), ifelse(wraps, b, a$high %% b))
}

# For a sine wave of this `period` that has a maximum at `peak`.
wave_rule <- function(peak, period) {
  function(f) {
    function(x) {
      passes <- function(at) floor((x$high - at) / period) >= ceiling((x$low - at) / period)
      ends <- spanning(f(x$low), f(x$high))
      new_range(
        replace(ends$low, passes(peak + period / 2), -1), replace(ends$high, passes(peak), 1)
      )
    }
  }
}

range_dnorm <- function(x, mean = 0, sd = 1) {
  monotone_rule(stats::dnorm)(range_abs(range_minus(x, mean)), 0, sd)
}

# A range of flags runs from "certainly" to "possibly".
less_rule <- function(f) {
  function(a, b) new_range(f(high_of(a), low_of(b)), f(low_of(a), high_of(b)))
}

greater_rule <- function(f) {
  function(a, b) new_range(f(low_of(a), high_of(b)), f(high_of(a), low_of(b)))
}

range_equal <- function(a, b) {
  rising_rule(`&`)(less_rule(`<=`)(a, b), greater_rule(`>=`)(a, b))
}

range_not <- function(x) {
  x <- as_flags(x)
  new_range(!x$high, !x$low)
}

as_flags <- function(x) {
  low <- low_of(x)
  high <- high_of(x)
  new_range(low > 0 | high < 0, low != 0 | high != 0)
}

range_ifelse <- function(test, yes, no) {
  test <- as_flags(test)
  ends <- function(end) lapply(list(test$low, test$high), ifelse, end(yes), end(no))
  new_range(do.call(pmin, ends(low_of)), do.call(pmax, ends(high_of)))
}

range_in <- function(x, table) {
  check_known(table)
  found <- x$low %in% table
  new_range(found & x$low == x$high, found | x$low < x$high)
}

# The factor stands as its codes.
range_cut <- function(x, breaks, labels = FALSE, ...) {
  if (!isFALSE(labels) || length(breaks) < 2) {
    abort_unbounded("cut()")
  }
  monotone_rule(cut)(x, breaks, labels = FALSE, ...)
}

# An empty index has arrived as NULL.
with_index <- function(f, x, index, ...) {
  index <- lapply(index, function(one) one %||% TRUE)
  do.call(f, c(list(x), index, list(...)))
}

range_subset <- function(x, ...) {
  index <- list(...)
  if (!holds_range(index)) {
    take <- function(x) with_index(`[`, x, index)
    return(if (is_range(x)) rising_rule(take)(x) else take(x))
  }
  if (is_range(x) || any(vapply(index, function(one) is_range(one) && is.logical(one$low), NA))) {
    abort_unbounded("a subset that depends on x or y")
  }
  range_lookup(plain_numbers(x), index)
}

range_replace <- function(x, ..., value) {
  index <- list(...)
  if (!holds_range(index)) {
    return(rising_rule(function(x, value) with_index(`[<-`, x, index, value = value))(x, value))
  }
  if (length(index) > 1 || !is.logical(index[[1]]$low) || length(low_of(value)) > 1) {
    abort_unbounded("a subset that depends on x or y")
  }
  range_ifelse(index[[1]], value, x)
}

# `table[i]`, `table[cbind(i, j)]`, `table[i, ]` or `table[i, 2]`, for ranges i and j.
range_lookup <- function(table, index) {
  rows <- index[[1]]
  if (length(index) == 2 && is.matrix(table) && !is_range(index[[2]])) {
    columns <- stats::setNames(seq_len(ncol(table)), colnames(table))[index[[2]] %||% TRUE]
    parts <- lapply(columns, function(column) range_lookup(table[, column], list(rows)))
    return(arranging_rule(drop)(do.call(rising_rule(cbind), parts)))
  }
  if (length(index) > 1 || length(dim(table)) > 2) {
    abort_unbounded("a subset that depends on x or y")
  }
  if (is.matrix(table) && NCOL(rows$low) == 2) {
    return(table_range(table, rows$low, rows$high))
  }
  table_range(cbind(as.vector(table)), cbind(c(rows$low), 1), cbind(c(rows$high), 1))
}

# The extremes of the rectangles of `table` from the cells `first` to the cells `last`. The table is
# halved, keeping the extremes of each 2 x 2 cells, until a rectangle is covered by its corners.
table_range <- function(table, first, last) {
  inside <- function(cell) pmin(pmax(floor(cell), 1), rep(dim(table), each = nrow(cell)))
  first <- inside(first)
  last <- inside(last)
  tables <- list(low = table, high = table)
  found <- list(low = rep(NA, nrow(first)), high = rep(NA, nrow(first)))
  open <- rep(TRUE, nrow(first))
  while (any(open)) {
    now <- open & last[, 1] - first[, 1] <= 1 & last[, 2] - first[, 2] <= 1
    for (end in names(tables)) {
      extreme <- if (end == "low") pmin else pmax
      at <- function(row, column) tables[[end]][cbind(row[now, 1], column[now, 2])]
      corners <- list(at(first, first), at(first, last), at(last, first), at(last, last))
      found[[end]][now] <- do.call(extreme, corners)
      tables[[end]] <- t(halve_rows(t(halve_rows(tables[[end]], extreme)), extreme))
    }
    open <- open & !now
    first <- ceiling(first / 2)
    last <- ceiling(last / 2)
  }
  new_range(found$low, found$high)
}

halve_rows <- function(table, extreme) {
  odd <- seq(1, nrow(table), by = 2)
  extreme(table[odd, , drop = FALSE], table[pmin(odd + 1, nrow(table)), , drop = FALSE])
}

for_each <- function(names, rule) {
  stats::setNames(rep(list(rule), length(names)), names)
}

always <- function(rule) {
  function(f) rule
}

# By a function's name, what makes its rule from the function.
range_rules <- c(
  for_each(c("+", "pmin", "pmax", "pmin.int", "pmax.int", "cbind", "c"), rising_rule),
  for_each(
    c(
      "rowSums", "rowMeans", "matrix", "as.matrix", "as.vector", "as.numeric", "drop", "rep",
      "rep_len", "t", "unname", "colnames<-", "names<-", "dim<-", "dimnames<-"
    ),
    arranging_rule
  ),
  for_each(
    c(
      "exp", "expm1", "log1p", "floor", "ceiling", "round", "trunc", "sign", "as.integer", "tanh",
      "atan", "findInterval", "plogis", "qlogis", "pnorm", "qnorm", "pexp", "qexp", "pgamma",
      "qgamma", "plnorm", "qlnorm", "pbeta", "qbeta"
    ),
    monotone_rule
  ),
  for_each(c("sqrt", "log", "log2", "log10"), function(f) monotone_rule(f, least = 0)),
  for_each(c("/", "%/%"), function(f) corner_rule(f, divides_by_zero)),
  for_each(c("<", "<="), less_rule),
  for_each(c(">", ">="), greater_rule),
  for_each(c("&", "|"), function(f) function(a, b) rising_rule(f)(as_flags(a), as_flags(b))),
  for_each(c("length", "dim", "nrow", "ncol", "NROW", "NCOL", "seq_along"), function(f) {
    function(x) f(if (is_range(x)) x$low else x)
  }),
  for_each(c("list", "data.frame"), always(list)),
  list(
    "*" = corner_rule, "-" = always(range_minus),
    "^" = always(range_power), "%%" = always(range_remainder), abs = always(range_abs),
    sin = wave_rule(pi / 2, 2 * pi), cos = wave_rule(0, 2 * pi), sinpi = wave_rule(0.5, 2),
    cospi = wave_rule(0, 2), dnorm = always(range_dnorm), "==" = always(range_equal),
    "!=" = always(function(a, b) range_not(range_equal(a, b))), "!" = always(range_not),
    "%in%" = always(range_in), ifelse = always(range_ifelse), cut = always(range_cut),
    "[" = always(range_subset), "[<-" = always(range_replace),
    "[[" = always(function(x, i) if (is.list(x)) x[[i]] else abort_unbounded("[["))
  )
)
