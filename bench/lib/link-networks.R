# The real networks of bench/links.R, read from DECOGRAPHON_DATA.

data_path <- function(...) {
  file.path(Sys.getenv("DECOGRAPHON_DATA"), ...)
}

# SEAL's mean AUC x 100 over ten splits, as Zhang and Chen (2018) give it.
seal <- c(
  USAir = 96.6, NS = 98.9, PB = 94.7, Yeast = 97.9, Celegans = 90.3, Power = 87.6, Router = 96.4,
  Ecoli = 97.6
)

# Ids run from 1, and a node without a link is still a node.
standard_network <- function(name) {
  edges <- utils::read.csv(data_path("links", paste0(name, ".csv")))
  decorated_graph(Matrix::sparseMatrix(
    pmin(edges$from, edges$to), pmax(edges$from, edges$to),
    x = 1, dims = rep(max(edges), 2), symmetric = TRUE
  ))
}

# Each with the layer to predict, given the others.
other_networks <- function() {
  edges <- function(...) utils::read.csv(data_path(...))
  visits <- function(file) decorated_graph(edges("pollinators", file)[1:2], bipartite = TRUE)
  list(
    worm = list(g = decorated_graph(edges("worm", "edges.csv")), layer = "ElectrJ"),
    lawyers = list(
      g = decorated_graph(edges("lawyers", "edges.csv"), directed = "keep"), layer = "advice"
    ),
    fly = list(g = decorated_graph(edges("fly", "edges.csv")[1:2], directed = "keep")),
    aucs = list(g = read_decorated_graph(data_path("aucs", "aucs.mpx")), layer = "work"),
    kato = list(g = visits("kato.csv")),
    memmott = list(g = visits("memmott.csv"))
  )
}
