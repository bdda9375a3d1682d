input_file <- function(...) {
  testthat::test_path("fixtures", "inputs", ...)
}

read_input <- function(name, ...) {
  suppressMessages(read_decorated_graph(input_file(name), ...))
}

# Each row of as.data.frame(g) as one string, such as "a b 2", in a fixed order.
edge_text <- function(g) {
  sort(do.call(paste, lapply(as.data.frame(g), as.character)), method = "radix")
}

expect_edges <- function(g, ..., directed = FALSE) {
  testthat::expect_identical(edge_text(g), sort(c(character(), ...), method = "radix"))
  testthat::expect_identical(!is.null(g$store$mirror), directed)
}

# The numbers of nodes: one, or one for each side.
sizes_of_sides <- function(g) {
  as.numeric(c(g$store$rows, g$n - sum(g$store$rows)))
}

# The graphs that a user gets by pasting each call that the error prints.
follow_advice <- function(code, envir = parent.frame()) {
  error <- testthat::expect_error(code, class = "decographon_error_ambiguous")
  text <- gsub("\\s*\n\\s*", " ", cli::ansi_strip(conditionMessage(error)))
  calls <- regmatches(text, gregexpr("(read_)?decorated_graph\\([^`]+", text))[[1]]
  lapply(calls, function(call) {
    tryCatch(suppressMessages(eval(str2lang(call), envir)), decographon_error = function(e) NULL)
  })
}

# Contacts among `n` people, whose ids start above `offset`, in the order of their times.
random_contacts <- function(rows, n, offset = 0) {
  ends <- replicate(rows, sample.int(n, 2)) + offset
  data.frame(time = sort(20 * sample.int(rows, rows, TRUE)), a = ends[1, ], b = ends[2, ])
}

table_lines <- function(table, sep = " ") {
  do.call(paste, c(lapply(unname(table), as_names), sep = sep))
}

# The text of every message that the code signals, on one line.
signalled <- function(code) {
  seen <- character()
  withCallingHandlers(code, decographon_message = function(message) {
    seen <<- c(seen, conditionMessage(message))
    invokeRestart("muffleMessage")
  })
  gsub("\\s+", " ", cli::ansi_strip(paste(seen, collapse = " ")))
}

read_quietly <- function(content, ...) {
  suppressMessages(read_text(content, ...))
}
