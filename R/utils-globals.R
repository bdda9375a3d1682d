# What a job needs in order to run in another R process.

# list(globals, packages): what the user's functions and formulas inside `x` take from the global
# environment and from attached packages. A closure travels with its own environments, but those two
# stay behind.
job_needs <- function(x) {
  needs <- list(globals = list(), packages = character())
  seen <- list()
  visit <- function(x) {
    if (is.list(x)) {
      lapply(Filter(is.recursive, unclass(x)), visit)
    } else if (is_open_code(x) && !any(vapply(seen, identical, NA, x))) {
      seen[[length(seen) + 1]] <<- x
      lapply(free_names(x), take, environment(x))
    }
  }
  take <- function(name, home) {
    home <- binding_of(name, home)
    if (is.null(home) || isNamespace(home) || startsWith(environmentName(home), "imports:")) {
      return()
    }
    attached <- search()[vapply(lapply(search(), as.environment), identical, NA, home)]
    if (any(startsWith(attached, "package:"))) {
      needs$packages <<- union(needs$packages, sub("^package:", "", attached))
      return()
    }
    # An argument that was left out has no value, and matters only if the job uses it.
    value <- tryCatch(get(name, home), error = function(error) NULL)
    if (length(attached) > 0) {
      needs$globals[name] <<- list(value)
    }
    visit(value)
  }
  visit(x)
  needs
}

is_open_code <- function(x) {
  (rlang::is_closure(x) || inherits(x, "formula")) && is.environment(environment(x)) &&
    !isNamespace(environment(x))
}

# Every name and string in the code, but its arguments: do.call() and get() take strings. A word
# that only happens to name a global costs a needless copy, and one that was missed would fail the
# job.
free_names <- function(x) {
  if (is.function(x)) {
    return(setdiff(code_words(c(body(x), formals(x))), c(names(formals(x)), "...", "", NA)))
  }
  setdiff(code_words(x), c("", NA))
}

code_words <- function(code) {
  if (is.call(code) || is.list(code)) {
    unlist(lapply(as.list(code), code_words), use.names = FALSE)
  } else if (is.name(code) || is.character(code) && all(nchar(code, "bytes") < 256)) {
    as.character(code)
  }
}

# The environment, from `home` upward, that defines `name`; or NULL.
binding_of <- function(name, home) {
  while (!identical(home, emptyenv())) {
    if (exists(name, home, inherits = FALSE)) {
      return(home)
    }
    home <- parent.env(home)
  }
}
