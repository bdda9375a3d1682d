# R looks for an interrupt only every so many calls, which among operations on long vectors can be
# seconds apart.
allow_interrupt <- function() {
  .Call(ffi_allow_interrupt)
}
