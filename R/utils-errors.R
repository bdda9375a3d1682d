# Every error, warning and message goes through one of the three functions below. They take cli
# markup, evaluated in the caller.

abort_decographon <- function(message, class = NULL, parent = NULL, envir = parent.frame()) {
  cli::cli_abort(
    message,
    class = c(class, "decographon_error"), parent = parent, call = user_call(), .envir = envir
  )
}

# A doubt about a result. `kind` completes the class, as in "decographon_warning_few_edges".
warn_decographon <- function(message, kind, envir = parent.frame()) {
  class <- c(paste0("decographon_warning_", kind), "decographon_warning")
  cli::cli_warn(message, class = class, .envir = envir)
}

inform_decographon <- function(message, envir = parent.frame()) {
  cli::cli_inform(message, class = "decographon_message", .envir = envir)
}

# The outermost call into the package, which is the one that the user wrote.
user_call <- function() {
  package <- topenv(environment())
  for (frame in seq_len(sys.nframe())) {
    home <- environment(sys.function(frame))
    if (!is.null(home) && identical(topenv(home), package)) {
      return(sys.frame(frame))
    }
  }
}

# Called from src/ffi/ffi.c.
abort_core <- function(fault, name) {
  switch(fault,
    memory = abort_decographon(c(
      "There is not enough memory for this computation.",
      i = "Use fewer blocks, decorations or threads. See {.code ?decographon_limits}."
    ), class = "decographon_error_limit"),
    metis = abort_decographon(c(
      "METIS could not partition the graph.",
      i = "Use {.code graphon_control(init = \"spectral\")}."
    )),
    process = abort_decographon(c(
      "A process that this step started ended without an answer.",
      i = "The system may have run out of memory."
    )),
    abort_damaged("graph or fit", name)
  )
}

abort_damaged <- function(what, field) {
  abort_decographon(c(
    "The {what} is damaged: its {.field {field}} is not valid.",
    i = "Build it again from the data, and do not edit its fields."
  ), class = "decographon_error_damaged")
}
