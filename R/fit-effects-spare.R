# Spare groups for R/fit-effects-groups.R. The search of fit_groups() finds only what is beyond
# doubt, but fainter groups bias the effects too. They show in the residuals of the mixed models.

spare_plan <- list(
  # Steps of the power method. A pattern that needs more is hardly above the noise.
  steps = 40,
  # A pattern counts if it is stronger than this many of the residuals with random signs.
  rivals = 3
)

# The labels with one more group on each side that has fewer than `most`. The group in which the
# residuals' pattern varies most is split by it. Without a pattern, the split is at random.
with_spare_group <- function(labels, models, fits, most) {
  pattern <- residual_pattern(models, labels, fits) %||% stats::rnorm(length(labels))
  pattern <- pattern - stats::ave(pattern, labels)
  sides <- Filter(length, c(models$links, models$weights))[[1]]$design$sides
  most <- rep_len(most, max(sides))
  for (side in seq_along(most)) {
    spread <- tapply(pattern[sides == side]^2, labels[sides == side], sum)
    members <- labels == as.integer(names(which.max(spread)))
    if (length(spread) < most[side] && any(pattern[members] > 0) && any(pattern[members] <= 0)) {
      labels[members & pattern > 0] <- max(labels) + 1L
    }
  }
  labels
}

# A number for each node, from the leading eigenvector of the model whose residuals stand out most
# from noise; or NULL if none do. A node's residuals are scaled by its information, and an average
# node's is added to that, or nodes with few edges would take the eigenvector.
residual_pattern <- function(models, labels, fits) {
  n <- length(labels)
  found <- map_models(models, function(model, layer, part) {
    design <- model$design
    at <- fit_mixed(design, model$family, labels, fits[[part]][[layer]], TRUE, steps = 1)$at
    by_pair <- function(x) rowSums(matrix(x[seq_along(at$residual)], ncol = design$ways))
    information <- node_sums(by_pair(at$weight), design$i, design$j, n)
    scale <- 1 / sqrt(information + mean(information) + 1e-100)
    residuals <- Matrix::sparseMatrix(
      design$i, design$j,
      x = by_pair(at$residual) * scale[design$i] * scale[design$j], dims = c(n, n)
    )
    own <- leading_eigenvector(residuals)
    noise <- replicate(spare_plan$rivals, {
      residuals@x <- residuals@x * sample(c(-1, 1), length(residuals@x), TRUE)
      leading_eigenvector(residuals)$size
    })
    list(pattern = own$vector * scale, lead = own$size / max(noise))
  })
  found <- Filter(length, c(found$links, found$weights))
  leads <- vapply(found, `[[`, 0, "lead")
  if (max(leads) > 1) found[[which.max(leads)]]$pattern
}

# list(vector, size) for the eigenvalue of x + t(x) that is largest in size.
leading_eigenvector <- function(x) {
  vector <- stats::rnorm(nrow(x))
  for (step in seq_len(spare_plan$steps)) {
    vector <- as.vector(x %*% vector) + as.vector(Matrix::crossprod(x, vector))
    size <- max(sqrt(sum(vector^2)), 1e-100)
    vector <- vector / size
  }
  list(vector = vector, size = size)
}
