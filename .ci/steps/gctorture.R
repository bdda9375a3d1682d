helpers <- new.env(parent = asNamespace("decographon"))
for (file in Sys.glob("tests/testthat/helper-*.R")) {
  sys.source(file, helpers)
}
calls <- helpers$record_core_calls()
stopifnot(setequal(names(calls), helpers$core_routines()))

tortured <- function(routine, arguments) {
  force(routine)
  withr::local_envvar(DECOGRAPHON_TORTURE = "true")
  gctorture(TRUE)
  on.exit(gctorture(FALSE), add = TRUE, after = FALSE)
  do.call(.Call, c(list(routine), arguments))
}

for (place in seq_along(calls)) {
  name <- names(calls)[place]
  message(name)
  expected <- helpers$call_core(name, calls[[place]])
  stopifnot(identical(tortured(get(name, helpers), calls[[place]]), expected))
}
