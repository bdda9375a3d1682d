# Small graphs of every kind for the link model, and plain versions of its terms.

# Points in the unit square that are probably linked when they are close.
near_points <- function(n, radius, link = 0.8) {
  close <- as.matrix(stats::dist(matrix(stats::runif(2 * n), n))) < radius
  from_upper(stats::rbinom(choose(n, 2), 1, link * close[upper.tri(close)]))
}

link_test_graphs <- function(n = 24) {
  arcs <- function(rows = n, values = 1) {
    x <- matrix(stats::rbinom(rows * n, 1, 0.25) * sample(values, rows * n, TRUE), rows)
    x[1, 2:3] <- NA
    if (rows == n) {
      x[2:3, 1] <- NA
      diag(x) <- 0
    }
    x
  }
  edges <- function(values = 1) {
    x <- arcs(values = values)
    from_upper(x[upper.tri(x)])
  }
  weights <- stats::rlnorm(200)
  list(
    binary = decorated_graph(edges()),
    labels = decorated_graph(edges(c(-1, 1))),
    weighted = decorated_graph(edges(weights)),
    layers = decorated_graph(list(a = edges(), b = edges(), c = edges())),
    directed = decorated_graph(arcs(), directed = "keep"),
    "directed layers" = decorated_graph(list(a = arcs(), b = arcs()), directed = "keep"),
    "directed weights" = decorated_graph(arcs(values = weights), directed = "keep"),
    "two modes" = decorated_graph(arcs(n - 8), bipartite = TRUE),
    "weighted layers" = decorated_graph(
      list(a = edges(weights), b = edges(weights)),
      type = "weighted"
    )
  )
}

# A link model that is quick to fit.
small_link_model <- function(x, ...) {
  fit_links(x, members = 2, control = graphon_control(init = "spectral"), ...)
}

matrix_rows <- function(links) {
  list(
    start = c(0L, cumsum(as.integer(rowSums(links)))),
    node = (which(t(links) != 0) - 1L) %% ncol(links)
  )
}

# The meeting of the walks from i and j, for lengths 2 to 2 x steps, by dense products. `links` is
# the matrix of arcs.
plain_meetings <- function(links, i, j, steps) {
  links[i, j] <- links[j, i] <- 0
  walk <- function(source, ways) {
    mass <- as.numeric(seq_len(nrow(links)) == source)
    vapply(seq_len(steps), function(step) {
      way <- ways[[2 - step %% 2]]
      mass <<- replace(drop((mass / pmax(rowSums(way), 1)) %*% way), source, 0)
      mass / sqrt(pmax(rowSums(ways[[1 + step %% 2]]), 1))
    }, mass)
  }
  met <- crossprod(walk(i, list(links, t(links))), walk(j, list(t(links), links)))
  near <- abs(row(met) - col(met)) <= 1
  as.vector(tapply(met[near], (row(met) + col(met))[near], mean))
}
