# The ensemble on 100,000 nodes with 50 planted groups: its time against one fit's at k = 50, its
# memory, and its AUC for a twentieth of the edges, held out. The planted model ranks the same pairs
# by their true groups and, where these differ, their degrees.
source("bench/lib/common.R")
source("bench/lib/auc.R")
source("bench/lib/large.R")
nodes <- setting("BENCH_NODES", 100000)

measure <- function(heavy) {
  edges <- planted_edges(nodes, heavy)
  group <- attr(edges, "group")
  edges <- edges[edges$from != edges$to, ]
  key <- pmin(edges$from, edges$to) * as.numeric(nodes) + pmax(edges$from, edges$to)
  hidden <- key %in% sample(unique(key), length(unique(key)) / 20)
  g <- suppressMessages(decorated_graph(edges[!hidden, ], layer = "layer", nodes = seq_len(nodes)))
  links <- as.matrix(edges[hidden & !duplicated(key), 1:2])
  others <- matrix(sample.int(nodes, 1e6, TRUE), ncol = 2)
  others <- others[others[, 1] != others[, 2], ]
  degree <- if (heavy) tabulate(unlist(edges[!hidden, 1:2]), nodes) + 1 else rep(1, nodes)
  planted <- function(pairs) {
    same <- group[pairs[, 1]] == group[pairs[, 2]]
    degree[pairs[, 1]] * degree[pairs[, 2]] * (0.3 + 0.7 * 50 * same)
  }
  score <- function(fit) auc(predict(fit, links, "link"), predict(fit, others, "link"))
  ensemble <- fit_graphon_ensemble(g)
  times <- median_seconds(
    fit = function() fit_graphon(g, k = 50), ensemble = function() fit_graphon_ensemble(g),
    times = 5
  )
  data.frame(
    degrees = if (heavy) "heavy-tailed" else "even", fit_s = times[["fit"]],
    ensemble_s = times[["ensemble"]], fits = times[["ensemble"]] / times[["fit"]],
    members = nrow(tidy(ensemble)), peak_gib = resident_bytes("VmHWM") / 2^30,
    fit_auc = score(fit_graphon(g, k = 50)), ensemble_auc = score(ensemble),
    planted_auc = auc(planted(links), planted(others)),
    one_pair_ms = 10 * seconds(for (call in 1:100) predict(ensemble, cbind(1, 2)))
  )
}

serve_fresh_process()
found <- do.call(rbind, lapply(c(FALSE, TRUE), in_fresh_process, name = "measure"))
show("The ensemble on a large sparse graph", found)

cat("\n")
target("ensemble time, in fits at k = 50", found$fits, at_most = 12)
target("peak memory, GiB", found$peak_gib, at_most = 2)
gap <- found$planted_auc - found$ensemble_auc
target("AUC below the planted model's, even degrees", gap[1], at_most = 0.003)
# With heavy tails many nodes have too few edges to show their group, which the planted model knows.
target("AUC above one fit's, heavy tails", found$ensemble_auc[2] - found$fit_auc[2], at_least = 0)
target("one pair, milliseconds", found$one_pair_ms, at_most = 10)
finish()
