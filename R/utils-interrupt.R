# R looks for an interrupt only every so many calls, which among operations on long vectors can be
# seconds apart. Sleeping looks for one.
allow_interrupt <- function() {
  Sys.sleep(0)
}
