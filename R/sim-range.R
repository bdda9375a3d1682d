# Interval arithmetic on the code of a graphon's function.
#
# No number of evaluations can bound a function, as a spike may lie between them. Its code can. A
# range stands for a number, vector or matrix that is known only to lie between `low` and `high`,
# element by element. The code is run on ranges of x and y, and each operation gives a range that
# holds all its possible results. An operation without a rule in R/sim-range-rules.R is an error, so
# the outcome is a true bound or none.

# An environment, on which code that expects numbers fails instead of giving a wrong answer.
new_range <- function(low, high) {
  if (anyNA(low) || anyNA(high)) {
    unknown <- is.na(low) | is.na(high)
    low[unknown] <- if (is.logical(low)) FALSE else -Inf
    high[unknown] <- if (is.logical(high)) TRUE else Inf
  }
  structure(list2env(list(low = low, high = high), parent = emptyenv()), class = "graphon_range")
}

is_range <- function(x) {
  inherits(x, "graphon_range")
}

low_of <- function(x) {
  if (is_range(x)) x$low else plain_numbers(x)
}

high_of <- function(x) {
  if (is_range(x)) x$high else plain_numbers(x)
}

plain_numbers <- function(x) {
  if (!is.numeric(x) && !is.logical(x) || is.object(x)) {
    abort_unbounded(describe_value(x))
  }
  x
}

abort_unbounded <- function(what) {
  rlang::abort("There is no rule for this operation.", "decographon_unbounded", what = what)
}

# A function that was defined while the code ran may have captured a range.
holds_range <- function(x) {
  if (is.function(x)) {
    return(!is.primitive(x) && !is.null(attr(environment(x), "leave")))
  }
  is_range(x) || is.list(x) && any(vapply(x, holds_range, NA))
}

# The value of `f` at `arguments`, which may be ranges.
call_on_ranges <- function(f, arguments, name = "") {
  # A subset always needs its rule, for its empty indices.
  if (!holds_range(c(f, arguments)) && !name %in% c("[", "[<-")) {
    return(do.call(f, as.list(arguments), quote = TRUE))
  }
  rule <- range_rule(f)
  if (!is.null(rule)) {
    return(suppressWarnings(do.call(rule, arguments, quote = TRUE)))
  }
  if (is.primitive(f) || any(reflective_calls %in% all.names(body(f)))) {
    abort_unbounded(if (name != "") paste0(name, "()"))
  }
  # R itself matches the arguments, and the frame that it makes is the scope of the code.
  open_frame <- f
  body(open_frame) <- as.call(list(environment))
  callCC(function(leave) {
    scope <- do.call(open_frame, arguments, quote = TRUE)
    attr(scope, "leave") <- leave
    run_on_ranges(body(f), scope)
  })
}

# These leave R code, or look at the frames of calls, which differ here.
reflective_calls <- c(
  ".Internal", ".Call", ".C", ".External", "UseMethod", "standardGeneric", "match.call", "sys.call",
  "parent.frame", "environment", "eval", "get", "on.exit", "while", "repeat", "break", "next"
)

run_on_ranges <- function(code, scope) {
  if (!is.call(code)) {
    return(eval(code, scope))
  }
  name <- deparse(code[[1]])[1]
  if (name %in% names(range_syntax)) {
    return(range_syntax[[name]](as.list(code)[-1], scope))
  }
  if (name == "function" || !mentions_range(code, scope)) {
    return(eval(code, scope))
  }
  f <- if (is.name(code[[1]])) {
    get(name, scope, mode = "function")
  } else {
    run_on_ranges(code[[1]], scope)
  }
  call_on_ranges(f, run_arguments(as.list(code)[-1], scope), name)
}

mentions_range <- function(code, scope) {
  names <- unique(all.names(code))
  values <- lapply(setdiff(names, "..."), get0, scope)
  any(c("...", "return", "<-") %in% names) || holds_range(values)
}

# An empty argument, as in `table[i, ]`, becomes NULL.
run_arguments <- function(codes, scope) {
  do.call(c, lapply(seq_along(codes), function(place) {
    if (identical(codes[[place]], quote(...))) {
      return(eval(quote(list(...)), scope))
    }
    value <- if (!rlang::is_missing(codes[[place]])) run_on_ranges(codes[[place]], scope)
    stats::setNames(list(value), names(codes)[place])
  }))
}

# `p[i] <- value` is p <- `[<-`(p, i, value = value).
run_assignment <- function(parts, scope) {
  target <- parts[[1]]
  if (!is.call(target)) {
    return(assign(as.character(target), run_on_ranges(parts[[2]], scope), scope))
  }
  change <- as.call(c(as.name(paste0(target[[1]], "<-")), as.list(target)[-1], value = parts[[2]]))
  run_assignment(list(target[[2]], change), scope)
}

known_value <- function(code, scope, what) {
  value <- run_on_ranges(code, scope)
  if (holds_range(value)) abort_unbounded(what) else value
}

# The calls that do not evaluate each of their arguments once.
range_syntax <- list(
  "{" = function(parts, scope) {
    Reduce(function(value, code) run_on_ranges(code, scope), parts, NULL)
  },
  "(" = function(parts, scope) run_on_ranges(parts[[1]], scope),
  "<-" = run_assignment,
  "=" = run_assignment,
  "<<-" = function(parts, scope) {
    eval(call("<<-", parts[[1]], call("quote", known_value(parts[[2]], scope, "<<-"))), scope)
  },
  "if" = function(parts, scope) {
    branch <- if (known_value(parts[[1]], scope, "if")) 2 else 3
    if (branch <= length(parts)) run_on_ranges(parts[[branch]], scope)
  },
  "for" = function(parts, scope) {
    for (item in known_value(parts[[2]], scope, "for")) {
      assign(as.character(parts[[1]]), item, scope)
      run_on_ranges(parts[[3]], scope)
    }
  },
  "$" = function(parts, scope) {
    whole <- run_on_ranges(parts[[1]], scope)
    if (is_range(whole)) abort_unbounded("$") else do.call(`$`, list(whole, parts[[2]]))
  },
  "return" = function(parts, scope) attr(scope, "leave")(run_on_ranges(parts[[1]], scope)),
  "stopifnot" = function(parts, scope) NULL
)
