# A small graph of every kind: each type of edge, with and without direction and two modes. Some
# pairs are unobserved, and the last node has no edge.
graph_kinds <- function(n = 24) {
  draw <- function(values, directed, two_mode) {
    rate <- outer(seq(0.2, 1, length.out = n), seq(0.2, 1, length.out = n))
    x <- matrix(values(n^2) * stats::rbinom(n^2, 1, rate), n)
    x[n, ] <- x[, n] <- 0
    x[1, 20:21] <- x[20:21, 1] <- NA
    x <- if (directed) x else replace(x, lower.tri(x), t(x)[lower.tri(x)])
    x[outer(seq_len(n) <= 10, seq_len(n) <= 10, "==") & two_mode] <- 0
    x
  }
  flag <- function(count) 1
  types <- list(
    binary = list(flag), categorical = list(function(count) sample(2, count, TRUE)),
    multiplex = list(a = flag, b = flag), weighted = list(stats::rlnorm),
    "weighted layers" = list(a = stats::rlnorm, b = function(count) 1 + stats::rpois(count, 9))
  )
  cases <- expand.grid(
    type = names(types), directed = c(FALSE, TRUE), two_mode = c(FALSE, TRUE),
    stringsAsFactors = FALSE
  )
  graphs <- Map(function(type, directed, two_mode, place) {
    layers <- lapply(types[[type]], draw, directed, two_mode)
    nodes <- data.frame(name = as.character(seq_len(n)), age = sqrt(seq_len(n) %% 7))
    build <- function(x) {
      suppressMessages(decorated_graph(
        x, sub(" .*", "", type),
        nodes = nodes, directed = if (directed) "keep" else "error",
        storage = if (place %% 3 == 0) "sparse" else "auto"
      ))
    }
    graph <- build(if (length(layers) > 1) layers else layers[[1]])
    nodes$side <- rep(c("row", "column"), c(10, n - 10))
    if (two_mode) build(as.data.frame(graph)) else graph
  }, cases$type, cases$directed, cases$two_mode, seq_len(nrow(cases)))
  stats::setNames(graphs, paste0(
    ifelse(cases$directed, "directed ", ""), ifelse(cases$two_mode, "two-mode ", ""), cases$type
  ))
}

# Every estimator, with settings that are quick on those graphs.
kind_estimators <- list(
  histogram = function(g) fit_graphon(g, control = graphon_control(starts = 1)),
  covariates = function(g) {
    fit_graphon(g, k = 2, control = graphon_control(starts = 1), covariates = ~ absdiff("age"))
  },
  ensemble = function(g) fit_graphon_ensemble(g, members = 3),
  smooth = function(g) fit_graphon_smooth(g, sweeps = 40, chains = 1),
  groups = function(g) {
    suppressWarnings(fit_groups(g, k = 2, chains = 2, sweeps = 50), classes = "decographon_warning")
  },
  links = function(g) fit_links(g, members = 1)
)
