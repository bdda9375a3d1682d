#' Limits and options
#'
#' A request past a limit is refused before anything is allocated, with an error of class
#' `decographon_error_limit` that says what to do.
#'
#' | what | limit |
#' |---|---|
#' | nodes | 10,000,000 |
#' | edges and unobserved pairs, in sparse storage | 1,000,000,000 |
#' | distinct decorations (labels, bins, or combinations of layers that occur) | 1,000,000 |
#' | blocks, `k` | 2,000, and at most the number of nodes |
#' | a fit's table, `k` x `k` x decorations | 100,000,000 numbers |
#' | any one result, such as `fitted()` or `as.array()`, or a fit's working memory | see below |
#'
#' An automatic `k` is lowered to stay within these limits, and `print()` says so. Graphs with more
#' than 65,535 nodes or 255 decorations are always stored sparsely.
#'
#' @section Options:
#' * `decographon.memory`: the most bytes that one result or computation may take. The default is
#'   half of the machine's memory where the system reports it (Linux), else 8 GiB.
#' * `decographon.threads`: the default number of threads, 2. A forked process, as in
#'   [parallel::mclapply()], always uses one.
#' * `decographon.simd`: `FALSE` turns off the AVX2 kernels. The results are the same.
#'
#' @section Errors, warnings and messages:
#' Every error has the class `decographon_error`, and every message `decographon_message`. A doubt
#' about a result is a warning of class `decographon_warning`, from the call that returns it.
#' @name decographon_limits
#' @aliases decographon-limits
#' @examples
#' old <- options(decographon.memory = 1e4)
#' try(as.matrix(decorated_graph(data.frame(from = 1:99, to = 2:100))))
#' options(old)
NULL

limits <- list(nodes = 1e7, edges = 1e9, decorations = 1e6, blocks = 2000, table = 1e8)

memory_limit <- function() {
  option <- getOption("decographon.memory")
  if (!is.null(option)) {
    return(check_number(option, 0, Inf, arg = "decographon.memory"))
  }
  the$memory <- the$memory %||% (machine_memory() / 2)
  the$memory
}

machine_memory <- function() {
  first_number <- function(file) {
    line <- if (file.access(file, 4) == 0) readLines(file, n = 1)
    as.numeric(regmatches(line, regexpr("[0-9]+", line)))
  }
  known <- c(1024 * first_number("/proc/meminfo"), first_number("/sys/fs/cgroup/memory.max"))
  if (length(known) > 0) min(known) else 2^34
}

# `what` is the subject of the sentence, and `advice` is cli markup.
check_memory <- function(bytes, what, advice) {
  if (bytes > memory_limit()) {
    abort_decographon(c(
      "{what} would take {format_bytes(bytes)} of memory, and the limit is
       {format_bytes(memory_limit())}.",
      i = advice,
      i = "{.code options(decographon.memory = )} sets the limit in bytes."
    ), class = "decographon_error_limit")
  }
}

check_limit <- function(count, limit, advice) {
  if (count > limits[[limit]]) {
    abort_decographon(c(
      "There are {format_count(count)} {limit}, and the limit is {format_count(limits[[limit]])}.",
      i = advice
    ), class = "decographon_error_limit")
  }
}

format_bytes <- function(bytes) {
  format(structure(bytes, class = "object_size"), units = "auto", standard = "SI")
}
