# Calls `work(tick)`, where `tick(done)` reports the share done. `show = NULL` shows a bar in
# interactive use only. The bar appears after two seconds, so quick work never loads cli.
with_progress <- function(show, name, work) {
  show <- show %||% (interactive() && !isTRUE(getOption("knitr.in.progress")))
  if (!show || isTRUE(the$showing_progress)) {
    return(work(function(done) NULL))
  }
  the$showing_progress <- TRUE
  on.exit(the$showing_progress <- FALSE)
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
