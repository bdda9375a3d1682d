# One chain of the sampler in src/core/smooth/.

# A smooth member from one short chain that starts at a node `order`. `model` may be shared by
# members of the same problem.
smooth_member <- function(problem, order, sweeps = 30, model = NULL) {
  model <- model %||% smooth_model(smooth_classes(problem, cbind(order)), grid_cells(problem))
  run_chain(problem, model, order, sweeps)$member
}

# Returns list(member, order, evidence), where `order` is that of the last sweep. The first `warmup`
# of the `sweeps` are left out of the member.
run_chain <- function(problem, model, order, sweeps, warmup = sweeps %/% 3, draws = 0) {
  space <- pair_space(problem)
  surface <- model$surface
  settings <- list(
    cells = order_cells(order, space, nrow(surface$basis)), warmup = warmup, kept = sweeps - warmup,
    draws = draws, seed = draw_seeds(1)
  )
  chain <- .Call(ffi_smooth_chain, problem$store, surface, model$priors, settings, problem$options)
  expected <- (chain$expected + chain$expected[surface$mirror]) / 2
  member <- c(
    chain[c("beliefs", "coefficients", "drawn_cells", "drawn_coefficients")],
    list(
      surface = surface, rows = space$rows,
      share = (problem$counts + unseen_count) / expected[surface$class]
    )
  )
  list(
    member = structure(member, class = "smooth_member"), evidence = chain$evidence,
    order = order(chain$cells, order(order))
  )
}
