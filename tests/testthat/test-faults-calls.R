test_that("the recorded calls reach every routine", {
  expected <- setdiff(core_routines(), if (!has_metis()) "ffi_metis_start")
  expect_setequal(names(record_core_calls()), expected)
})

test_that("every routine refuses an argument of the wrong type", {
  outcomes <- in_child(function() {
    calls <- record_core_calls()
    use_quick_errors()
    unlist(Map(function(name, arguments) {
      paths <- Filter(function(path) length(path) == 1, field_paths(arguments))
      # A mixture reads its design only for members that have effects.
      if (name == "ffi_mix_members") paths <- paths[-3]
      try_damages(arguments, function(damaged) outcome_of(call_core(name, damaged)), paths,
        kinds = c("null", "text", "closure", "complex")
      )
    }, names(calls), calls))
  })
  expect_outcomes(outcomes, "refused")
})

# Some damage leaves a valid call, such as a changed seed.
test_that("no damage to an argument makes a routine crash, hang or print", {
  outcomes <- in_child(function() {
    calls <- record_core_calls()
    use_quick_errors()
    unlist(Map(function(name, arguments) {
      arguments[options_place(arguments)] <- list(replace(core_options(), "memory", 1e8))
      try_damages(arguments, function(damaged) outcome_of(call_core(name, damaged)))
    }, names(calls), calls))
  })
  expect_outcomes(outcomes, c("refused", "returned"))
  expect_gt(mean(outcomes == "refused"), 0.5)
})
