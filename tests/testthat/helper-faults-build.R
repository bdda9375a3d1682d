use_routines_build <- function() {
  decographon_capabilities()
  metis_version()
  allow_interrupt()
}
