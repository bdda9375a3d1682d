# The ensemble on directed and two-mode graphs: its error against the floor on BENCH_DRAWS graphs of
# each graphon, and its AUC and time against blockmodels on BENCH_SPLITS splits of real networks.
# blockmodels takes minutes the first time; BENCH_PEERS=0 leaves it out.
source("bench/lib/common.R")
source("bench/lib/auc.R")
source("bench/lib/floor.R")
source("bench/lib/graphons-kinds.R")
source("bench/lib/peers.R")
draws <- setting("BENCH_DRAWS", 3)
splits <- setting("BENCH_SPLITS", 3)
with_peers <- setting("BENCH_PEERS", 1) == 1

over_floor <- function(graphons, n) {
  do.call(rbind, lapply(graphons, function(graphon) {
    errors <- vapply(seq_len(draws), function(draw) {
      g <- draw_graph(graphon, n, draw)
      fits <- list(fit = fit_graphon(g), ensemble = fit_graphon_ensemble(g))
      c(floor = floor_of(g), vapply(fits, graphon_error, 0, g))
    }, numeric(3))
    means <- apply(errors, 1, geometric_mean)
    data.frame(graphon = graphon$name, floor = means[1], t(means[-1] / means[1]))
  }))
}

directed <- over_floor(directed_graphons, 600)
show("Directed graphons, n = 600: the floor's MSE, and the others' over it", directed)
two_mode <- over_floor(two_mode_graphons, c(600, 600))
show("Two-mode graphons, 600 x 600", two_mode)

# The correlation of a pair's two directions, from its probabilities of the four decorations.
true_reciprocity <- function(prob) {
  forth <- prob[, "out"] + prob[, "mutual"]
  back <- prob[, "in"] + prob[, "mutual"]
  (prob[, "mutual"] - forth * back) / sqrt(forth * (1 - forth) * back * (1 - back))
}

reciprocity <- do.call(rbind, lapply(c("reciprocal", "roles"), function(name) {
  graphon <- directed_graphons[[name]]
  g <- draw_graph(graphon, 600, 1)
  pairs <- which(upper.tri(diag(600)), arr.ind = TRUE)
  latent <- g$truth$latent
  truth <- true_reciprocity(as.function(graphon)(latent[pairs[, 1]], latent[pairs[, 2]]))
  fitted <- predict(fit_graphon_ensemble(g), pairs, type = "reciprocity")[, 1]
  data.frame(
    graphon = graphon$name, true_mean = mean(truth), true_sd = stats::sd(truth),
    fitted_mean = mean(fitted), rmse = sqrt(mean((fitted - truth)^2))
  )
}))
show("Reciprocity over all pairs", reciprocity)

# rows x columns x layers, 0 or 1, from an edge list with ids from 1 on each side.
read_layers <- function(file, two_mode) {
  edges <- utils::read.csv(file.path(Sys.getenv("DECOGRAPHON_DATA"), file))
  layer <- factor(if (is.null(edges$layer)) rep("link", nrow(edges)) else edges$layer)
  size <- if (two_mode) c(max(edges$from), max(edges$to)) else rep(max(edges$from, edges$to), 2)
  layers <- array(0L, c(size, nlevels(layer)), list(NULL, NULL, levels(layer)))
  layers[cbind(edges$from, edges$to, as.integer(layer))] <- 1L
  layers
}

fit_layers <- function(layers, two_mode) {
  x <- if (dim(layers)[3] == 1) layers[, , 1] else layers
  control <- graphon_control(threads = 1)
  if (two_mode) {
    fit_graphon_ensemble(x, bipartite = TRUE, control = control)
  } else {
    fit_graphon_ensemble(x, directed = "keep", control = control)
  }
}

# A tenth of the links become zeros, and are ranked against all the true zeros of their layer.
judge_split <- function(layers, two_mode, split) {
  set.seed(split)
  links <- which(layers == 1)
  removed <- sample(links, round(length(links) / 10))
  zeros <- which(layers == 0 & (two_mode | slice.index(layers, 1) != slice.index(layers, 2)))
  rest <- replace(layers, removed, 0L)
  layer <- slice.index(layers, 3)
  score <- function(prob) {
    mean(mapply(auc, split(prob[removed], layer[removed]), split(prob[zeros], layer[zeros])))
  }
  time <- cpu_seconds(fit <- fit_layers(rest, two_mode))
  peer <- if (with_peers) lapply(asplit(rest, 3), blockmodels_fit, if (two_mode) "LBM" else "SBM")
  c(
    ensemble = score(fitted(fit, type = if (dim(layers)[3] > 1) "layer" else "link")),
    ensemble_s = time,
    if (with_peers) {
      c(
        blockmodels = score(unlist(lapply(peer, `[[`, "prob"))),
        blockmodels_s = sum(vapply(peer, `[[`, 0, "seconds"))
      )
    }
  )
}

# A tenth of the pairs are masked. Each of their arcs is predicted alone, and given the reverse one.
judge_reverse <- function(layers, split) {
  set.seed(split)
  pairs <- which(upper.tri(layers[, , 1]), arr.ind = TRUE)
  pairs <- pairs[sample.int(nrow(pairs), nrow(pairs) / 10), ]
  fit <- fit_graphon_ensemble(mask_pairs(decorated_graph(layers, directed = "keep"), pairs))
  arcs <- rbind(pairs, pairs[, 2:1])
  vapply(dimnames(layers)[[3]], function(layer) {
    present <- layers[, , layer][arcs] == 1
    score <- function(given) {
      prob <- predict(fit, arcs, type = "layer", given = given)[, layer]
      auc(prob[present], prob[!present])
    }
    reverse <- stats::setNames(list(layers[, , layer][arcs[, 2:1]]), paste0(layer, "_reverse"))
    c(alone = score(NULL), given_reverse = score(reverse))
  }, numeric(2))
}

has_data <- Sys.getenv("DECOGRAPHON_DATA") != ""
if (has_data) {
  files <- c(
    fly = "fly/edges.csv", lawyers = "lawyers/edges.csv", fungi = "trees/fungi.csv",
    kato = "pollinators/kato.csv", memmott = "pollinators/memmott.csv"
  )
  real <- do.call(rbind, Map(function(name, two_mode) {
    layers <- read_layers(files[[name]], two_mode)
    judged <- lapply(seq_len(splits), judge_split, layers = layers, two_mode = two_mode)
    data.frame(network = name, t(colMeans(do.call(rbind, judged))))
  }, names(files), !names(files) %in% c("fly", "lawyers")))
  show("AUC for removed links, and processor seconds", real)
  lawyers <- read_layers(files[["lawyers"]], FALSE)
  reverse <- Reduce(`+`, lapply(seq_len(10), judge_reverse, layers = lawyers)) / 10
  returned <- apply(lawyers, 3, function(arcs) sum(arcs * t(arcs)) / sum(arcs))
  reverse <- data.frame(layer = colnames(reverse), arcs_returned = returned, t(reverse))
  show("AUC for the arcs of masked pairs of lawyers, over 10 masks", reverse)
} else {
  cat("\nThe real networks are left out, as DECOGRAPHON_DATA is not set.\n")
}

cat("\n")
target("directed, ensemble over the floor", directed$ensemble, at_most = 1.8)
target("two-mode, ensemble over the floor", two_mode$ensemble, at_most = 1.5)
target("RMSE of the reciprocity", reciprocity$rmse, at_most = 0.05)
if (has_data) {
  gain <- mean(reverse$given_reverse - reverse$alone)
  target("mean gain in AUC from the reverse arc", gain, at_least = 0.01)
}
if (has_data && with_peers) {
  target("mean AUC above blockmodels'", mean(real$ensemble - real$blockmodels), at_least = 0)
  target("speed over blockmodels'", sum(real$blockmodels_s) / sum(real$ensemble_s), at_least = 20)
}
finish()
