use_routines_offset <- function() {
  arcs <- list(i = rep(1:5, 5), j = rep(6:10, each = 5), y = c(outer(1:5, -2:2)))
  fit_axes(arcs, 10L, core_options())
}
