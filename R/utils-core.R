#' What this installation was built with
#'
#' METIS and OpenMP are optional. Without METIS, fits cut sparse graphs by a method of their own;
#' without OpenMP they run on one thread. The AVX2 instructions of x86-64 processors change the
#' speed but not the result. They are detected at run time on Linux and macOS, and are never used on
#' Windows, whose compiler cannot use them safely.
#'
#' @section Seeds and METIS:
#' One [set.seed()] gives one fit on any number of threads. But METIS 5.1, METIS 5.2 and a build
#' without METIS start the search from different blocks, so on a sparse graph they give different
#' fits, much as different seeds do. A fit's field `metis` holds the version that the package was
#' built with, such as `"5.1.0"`, or `"none"`.
#'
#' @return A named logical vector: `metis`, `openmp` and `avx2`.
#' @examples
#' decographon_capabilities()
#' @export
decographon_capabilities <- function() {
  .Call(ffi_capabilities)
}

metis_version <- function() {
  paste(.Call(ffi_metis_version) %||% "none", collapse = ".")
}

# The settings of one call into the C core. `progress` is a function of the share of work done.
core_options <- function(threads = NULL, progress = NULL) {
  list(
    threads = if (in_forked_child()) 1L else threads %||% default_threads(),
    wide = isTRUE(getOption("decographon.simd", TRUE)),
    memory = memory_limit(),
    progress = progress
  )
}

default_threads <- function() {
  check_whole(getOption("decographon.threads", 2L), max = 1024, arg = "decographon.threads")
}

# GCC's OpenMP runtime hangs in a child that was forked after its parent used threads. The second
# test covers a child that loads this package itself.
in_forked_child <- function() {
  Sys.getpid() != the$process ||
    isNamespaceLoaded("parallel") &&
      isTRUE(get0("isChild", asNamespace("parallel"), ifnotfound = function() FALSE)())
}
