# What an ensemble may try, and how much of it. A graph's size enters here and nowhere else.

# The numbers of blocks, in units of theory's sqrt(n). Sparse graphs go finer, as their communities
# can be small, and coarser, as a large one may have only a few.
block_steps <- list(
  dense = c(0.1, 0.25, 0.5, 0.7, 1, 1.5), sparse = c(0.01, 0.03, 0.1, 0.3, 0.7, 1.5, 3, 5)
)

# Until something is known, a search of the ladder begins here.
first_block_step <- 0.3

# Smaller blocks have too few pairs to estimate anything, and no room to shift their cuts.
least_block_size <- 3

# A member's table has at most this many entries for each node and edge, or else the `least`. With
# many decorations, finer ones would be nearly empty and take most of the time.
table_entries <- c(each = 100, least = 2e5)

# Layers that may get cuts of their own. Each adds as many trials as the whole graph's cuts.
most_start_layers <- 3

# The effort is 1 up to this many nodes and edges, and then falls as searches get dearer. It is
# always 1 on a dense graph, where a search is quick and all of the gain comes from averaging many.
full_effort_size <- 3e4

# On a sparse graph, the dear candidates are always tried below these sizes, and above them only if
# the cheap ones leave something to find. Groups cost five cuts, and an embedding ten. A smooth
# chain's cost follows the nodes alone. METIS gives way to the multilevel cut, ten times as fast.
affordable <- list(groups = full_effort_size, spectral = 5e5, smooth_nodes = 5000, metis = 1e5)

# What full effort buys.
full_budget <- list(
  # Trial members for each fold, shared among the recipes, and the most for one recipe.
  trials = 24, most_trials = 4,
  # Small graphs are held out up to `folds` times, and up to `extra_folds` more while it is in doubt
  # whether the blocks beat noise.
  folds = 3, extra_folds = 2,
  # The share of the pairs to hold out. With less effort, trials serve as members, and they never
  # saw those pairs. So it falls, to the `least_share`.
  share = 0.1, least_share = 0.02,
  # More held-out pairs than these would change the weights little, and slow the stacking. A pair of
  # a sparse graph tells less.
  judged = c(dense = 3e4, sparse = 5e4)
)

# `k` is NULL, or a list of the numbers of blocks to choose among, each with a number for each side.
# `kept` is the number of members that will be in memory together. Besides the arguments, it has
#
#   ladder   a data frame of `k` and `k_columns`, from the fewest blocks up, without the `flat` one
#   cuts     whether to cut the graph, by which kind of `cut`, and which `layers` may have their own
#   free     whether members may have blocks of their own number and sizes
#   affords  by name, whether a dear candidate is tried whatever the others have found
#   effort   from 0 to 1: the share of the members that get a search of their own
#   rungs    how many of the ladder a candidate tries at once, and `trials` how many members of each
ensemble_plan <- function(problem, members, k, control, smooth, kept = members) {
  size <- problem_size(problem)
  ladder <- block_ladder(k %||% default_blocks(problem, kept))
  flat <- ladder[is_flat(ladder), ]
  ladder <- ladder[!is_flat(ladder), ]
  cuts <- control$init == "auto" && !problem$high_density
  edges <- drop(problem$counts %*% alphabet_flags(problem$alphabet))
  layers <- if (cuts && length(edges) > 1) utils::head(order(-edges), most_start_layers)
  own_choice <- !is.null(k) || !all(attr(control, "explicit") %in% c("threads", "progress"))
  # The first sweep from a cut frees its blocks' sizes, and a second changes little.
  if (cuts && size >= start_plan$large_size && !"max_sweeps" %in% attr(control, "explicit")) {
    control$max_sweeps <- 1L
  }
  c(ensemble_budget(problem, nrow(ladder), 1 + cuts + length(layers)), list(
    members = members, kept = kept, control = control, flat = flat, cuts = cuts, layers = layers,
    ladder = ladder,
    free = all(is.null(k), control$init == "auto", !control$equal_sizes, nrow(ladder) > 0),
    smooth = if (members == 1) FALSE else smooth %||% if (own_choice) FALSE,
    cut = cut_kind(size, affordable$metis),
    affords = !cuts | c(
      groups = size < affordable$groups, spectral = size < affordable$spectral,
      smooth = problem$n <= affordable$smooth_nodes
    )
  ))
}

block_ladder <- function(k) {
  ladder <- unique(do.call(rbind, lapply(k, as.integer)))
  ladder <- data.frame(k = ladder[, 1], k_columns = if (ncol(ladder) == 2) ladder[, 2] else 0L)
  ladder[order(ladder$k + ladder$k_columns), ]
}

# For a ladder of `rungs`, which this many kinds of start climb.
ensemble_budget <- function(problem, rungs, starts) {
  effort <- if (problem$high_density) 1 else min(full_effort_size / problem_size(problem), 1)
  trials <- effort * full_budget$trials / max(rungs * starts, 1)
  list(
    effort = effort, rungs = ceiling(effort * rungs),
    trials = max(min(round(trials), full_budget$most_trials), 1),
    folds = count_folds(problem, full_budget$folds),
    extra_folds = round(effort * full_budget$extra_folds),
    share = max(sqrt(effort) * full_budget$share, full_budget$least_share),
    judged = full_budget$judged[[if (problem$high_density) "dense" else "sparse"]]
  )
}

default_blocks <- function(problem, kept) {
  sizes <- side_sizes(pair_space(problem))
  entries <- max(table_entries[["each"]] * problem_size(problem), table_entries[["least"]])
  limit <- min(
    most_blocks(problem, 2 * kept) %/% length(sizes), sqrt(entries / length(problem$counts))
  )
  most <- pmax(pmin(sizes %/% least_block_size, floor(limit)), 1)
  steps <- c(0, block_steps[[if (problem$high_density) "dense" else "sparse"]])
  lapply(steps, function(step) pmin(pmax(ceiling(step * sqrt(sizes)), 1), most))
}
