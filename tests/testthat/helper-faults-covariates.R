use_routines_covariates <- function() {
  x <- matrix(stats::rbinom(144, 1, 0.4), 12)
  g <- decorated_graph(x, directed = "keep", nodes = data.frame(name = 1:12, age = 12:1))
  fit_graphon(g, k = 2, control = graphon_control(starts = 1), covariates = ~ absdiff("age"))
}
