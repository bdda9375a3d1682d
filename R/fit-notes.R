# The notes that print() shows. They are text for the reader, and no code reads them: whatever a
# method needs to know is a field of the fit.
#
# remarks  what was chosen or done on the way, which no later change of the fit can outdate
# notes    the remarks, and then what the estimator writes from the fit's fields
#
# Where an estimator writes nothing, the notes are the remarks, and a fit need not keep both.

with_notes <- function(fit, remarks = NULL) {
  fit$remarks <- as.character(c(fit[["remarks"]] %||% fit[["notes"]], remarks))
  fit$notes <- c(fit$remarks, estimator(fit)$notes(fit))
  fit
}
