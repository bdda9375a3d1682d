use_routines_smooth <- function() {
  for (graph in small_graphs(12)[c("multiplex dense", "binary sparse")]) {
    problem <- graph_problem(graph, "auto", 2, 1, 1L)
    model <- smooth_model(smooth_classes(problem, cbind(1:12)), 16L)
    member <- run_chain(problem, model, list(order = 1:12), 2, 0, draws = 2)$member
    place_smooth(member, problem, NULL, 1:12)
  }
  mix_members(list(member), 1, NULL, 1:3, 4:6, c(1L, 2L, 1L))
  drawn_interval(list(member), 1:3, 4:6, function(prob, ...) prob, 0.3, matrix(0.5, 3, 2), 1L)
}
