# Drawing a sparse graph from a graphon in a time that follows its edges.
#
# The nodes are sorted by position, so that a box of pairs is a rectangle of the unit square, and
# the graphon has a bound b there. Each pair of the box is picked with the probability b, which
# takes no time for the others, and a picked pair with the edge probability p gets an edge with the
# probability p / b. Boxes are quartered where that saves more picks than it costs.
#
# A set of boxes is list(top, rows, left, columns): the nodes before each, and its size.

# Below this many pairs, visiting them all takes a tenth of a second.
few_pairs <- 2e6

# Bounding four boxes costs about as much as this many picks that come to nothing.
picks_per_split <- 32

# Once this share of a box's picks is sure to become edges, splitting it gains too little.
enough_yield <- 0.8

# The picks that are drawn at once: few enough to stay in cache.
picks_per_chunk <- 2^15

# Above this Poisson rate, listing a box's pairs is quicker than throwing points at them.
highest_rate <- 2

# list(i, j, value), or else the condition that says why the graphon has no bound.
boxed_edges <- function(model, space, latent) {
  nodes <- order(node_sides(space), latent)
  position <- latent[nodes]
  draw <- function() {
    boxes <- bounded_boxes(model, space, position)
    inform_slow_draw(sum(boxes$picks), bound_advice("Its bound leaves that many in question."))
    chunks <- split(seq_along(boxes$picks), cumsum(boxes$picks) %/% picks_per_chunk)
    gather_edges(chunks, function(chunk) {
      pairs <- pick_pairs(lapply(boxes, `[`, chunk), space$n)
      if (length(pairs$i) == 0) {
        return(NULL)
      }
      value <- draw_pairs(model, position[pairs$i], position[pairs$j], pairs$picked)
      list(i = nodes[pairs$i], j = nodes[pairs$j], value = value)
    })
  }
  if (!is.null(model[["bound"]])) {
    return(draw())
  }
  tryCatch(draw(), decographon_unbounded = identity, decographon_error_bound = identity)
}

bound_advice <- function(reason) {
  c(reason, "A close `bound` in `graphon_model()` makes the time follow the edges.")
}

# Boxes that cover the pairs i < j, with each one's `bound`, its expected `picks`, and the picks
# that are `sure` to be worth their cost.
bounded_boxes <- function(model, space, position) {
  sizes <- rep_len(as.numeric(side_sizes(space)), 2)
  boxes <- list(top = 0, rows = sizes[1], left = space$rows, columns = sizes[2])
  # Where a bound stays loose however small the box, this keeps the memory in step with the nodes.
  affordable <- 2^18 + 8 * space$n
  done <- list()
  while (length(boxes$top) > 0) {
    load <- box_loads(model, boxes, position)
    pairs <- boxes$rows * boxes$columns
    boxes$bound <- pmin(load$high, 1)
    boxes$picks <- pairs * boxes$bound
    # A box on the diagonal holds each of its pairs twice, so it is always worth splitting.
    boxes$sure <- pmin(pairs * load$low, boxes$picks) * (boxes$left >= boxes$top + boxes$rows)
    loose <- boxes$picks - boxes$sure > picks_per_split & boxes$sure < enough_yield * boxes$picks
    affordable <- affordable - 4 * sum(loose)
    split <- loose & affordable > 0 | boxes$picks > picks_per_chunk
    done <- c(done, list(lapply(boxes, `[`, !split & boxes$picks > 0)))
    check_memory(400 * sum(split), "Bounding the graphon", "Work with fewer nodes.")
    boxes <- quarter_boxes(lapply(boxes, `[`, split))
  }
  bind_fields(done)
}

box_loads <- function(model, boxes, position) {
  bind_fields(lapply(chunk_ranges(length(boxes$top), 32), function(chunk) {
    # With a single point, `f` might drop the dimensions of a matrix.
    padded <- c(chunk[1], chunk)
    span <- function(before, size) {
      new_range(position[before[padded] + 1], position[before[padded] + size[padded]])
    }
    load <- load_range(model, span(boxes$top, boxes$rows), span(boxes$left, boxes$columns))
    lapply(load, `[`, -1)
  }))
}

quarter_boxes <- function(boxes) {
  upper <- ceiling(boxes$rows / 2)
  first <- ceiling(boxes$columns / 2)
  quarters <- list(
    top = rep(c(boxes$top, boxes$top + upper), 2), rows = rep(c(upper, boxes$rows - upper), 2),
    left = c(rep(boxes$left, 2), rep(boxes$left + first, 2)),
    columns = c(rep(first, 2), rep(boxes$columns - first, 2))
  )
  holds_pairs <- quarters$rows * quarters$columns > 0 &
    quarters$top + 1 < quarters$left + quarters$columns
  lapply(quarters, `[`, holds_pairs)
}

# list(i, j, picked): each pair i < j at most once, and the probability with which it was picked. A
# pair is hit by a Poisson number of points with the mean -log(1 - b) with the probability b.
pick_pairs <- function(boxes, n) {
  rate <- -log1p(-boxes$bound)
  points <- throw_points(boxes, rate)
  kept <- which(points$i < points$j & !duplicated(cell_index(n, points$i, points$j)))
  picked <- replace(boxes$bound, rate > highest_rate, 1)
  list(i = points$i[kept], j = points$j[kept], picked = picked[points$box[kept]])
}

# list(i, j, box): a Poisson number of points at each cell of each box, with the box's `rate` as its
# mean. Above the highest rate, each cell comes once.
throw_points <- function(boxes, rate) {
  counts <- as.numeric(boxes$rows) * boxes$columns
  full <- rate > highest_rate
  counts[!full] <- stats::rpois(sum(!full), (counts * rate)[!full])
  box <- rep.int(seq_along(counts), counts)
  rows <- boxes$rows[box]
  row <- floor(stats::runif(length(box)) * rows)
  allow_interrupt()
  column <- floor(stats::runif(length(box)) * boxes$columns[box])
  if (any(full)) {
    listed <- full[box]
    place <- sequence(counts[full]) - 1
    row[listed] <- place %% rows[listed]
    column[listed] <- place %/% rows[listed]
  }
  list(i = boxes$top[box] + row + 1, j = boxes$left[box] + column + 1, box = box)
}
