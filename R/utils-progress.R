# Calls `work(tick)`, where `tick(done)` reports the share done. `show = NULL` shows a bar in
# interactive use only. The bar appears after two seconds, so quick work never loads cli. Steps
# within the work show none of their own.
with_progress <- function(show, name, work) {
  if (is.null(show) && interactive() && !isTRUE(getOption("knitr.in.progress"))) {
    show <- TRUE
  }
  if (is.null(show) || isTRUE(the$within_progress)) {
    return(work(function(done) NULL))
  }
  the$within_progress <- TRUE
  on.exit(the$within_progress <- FALSE)
  if (!show) {
    return(work(function(done) NULL))
  }
  frame <- environment()
  began <- Sys.time()
  bar <- NULL
  furthest <- 0
  work(function(done) {
    if (difftime(Sys.time(), began, units = "secs") < getOption("cli.progress_show_after", 2)) {
      return(invisible())
    }
    bar <<- bar %||% cli::cli_progress_bar(
      name, total = 1000, format = "{cli::pb_name}{cli::pb_bar} {cli::pb_percent}", .envir = frame
    )
    shown <- furthest
    furthest <<- max(furthest, min(floor(1000 * done), 999), 1)
    cli::cli_progress_update(id = bar, set = furthest, force = shown == 0)
  })
}

# The `tick` of a step that takes the whole work's progress from one share to another.
tick_between <- function(tick, from, to) {
  force(tick)
  function(done) tick(from + (to - from) * done)
}

# The same for one of several equal steps.
tick_step <- function(tick, step, steps) {
  tick_between(tick, (step - 1) / steps, step / steps)
}

# lapply(), for steps of about equal length.
map_with_progress <- function(show, name, x, f) {
  with_progress(show, name, function(tick) {
    lapply(seq_along(x), function(step) {
      tick((step - 1) / length(x))
      f(x[[step]])
    })
  })
}
