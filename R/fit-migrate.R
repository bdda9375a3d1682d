# Brings a saved fit up to the current format, before its fields are tested. So all other code knows
# one format only. Graphs need no steps: what they have gained lives in fields whose absence means
# what it meant before.

migrate_fit <- function(fit) {
  if (fit$format == format_version) {
    return(fit)
  }
  # By the format that they start from. Each is a function(fit), for a fit of any estimator.
  steps <- list(
    list(count_parameters),
    list(leave_residuals_unchecked, read_notes)
  )
  for (step in unlist(steps[fit$format:(format_version - 1)])) {
    fit <- tryCatch(step(fit), error = function(error) abort_damaged("fit", "layout"))
  }
  fit$format <- format_version
  fit
}

# Format 1 to 2 ----

# The shapes of format 1 have shares of their own for every decoration.
count_parameters <- function(fit) {
  if (has_blocks(fit)) {
    cells <- table_cells(fit$counts, fit_blocks(fit))
    observed <- rowSums(cells) > 0
    shape <- fit$shapes[block_cells(fit_blocks(fit))][observed]
    own <- seq_len(ncol(cells))
    fit$df <- pool_cells(cells[observed, , drop = FALSE], shape, FALSE, own, own)$df
  }
  fit
}

# Format 2 to 3 ----

# A histogram of format 2 has these facts only in its notes, in the words of that format.
read_notes <- function(fit) {
  if (has_blocks(fit)) {
    notes <- as.character(fit$notes)
    noise <- startsWith(notes, "No structure stands above the noise")
    by_bic <- grepl("^[0-9,]+ shapes? by BIC[.]$", notes)
    unobserved <- startsWith(notes, "The whole network's distribution stands in for")
    fit$signal <- if (any(noise)) "none" else "blocks"
    fit$by_bic <- any(by_bic)
    fit$remarks <- notes[!(noise | by_bic | unobserved)]
  }
  fit
}

# A smooth fit of format 2 has no check of its residuals.
leave_residuals_unchecked <- function(fit) {
  if (fit_has(fit, "positions")) {
    fit$tests[["leftover_z"]] <- NA_real_
  }
  fit
}
