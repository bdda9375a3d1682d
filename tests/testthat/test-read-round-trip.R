# Each layout takes a matrix with names and its `edges`, and gives the lines of a file. Those marked
# `bare` have no place for names, and those marked `binary` none for weights.
each_line <- function(format, table) do.call(sprintf, c(format, unname(as.list(table))))
each_row <- function(x, sep) apply(x, 1, paste, collapse = sep)
by_number <- function(x, e, first = 1) {
  data.frame(match(e$from, rownames(x)) + first - 1, match(e$to, rownames(x)) + first - 1, e$weight)
}
neighbours <- function(x) lapply(seq_len(nrow(x)), function(k) colnames(x)[x[k, ] != 0])

round_trip_layouts <- list(
  headed = function(x, e) c("Source,Target,Weight", each_line("%s,%s,%s", e)),
  own_header = function(x, e) c("value\tcaller\tcallee", each_line("%s\t%s\t%s", e[c(3, 1, 2)])),
  headless = function(x, e) each_line("%s %s %s", e),
  decimal_comma = function(x, e) c("from;to;weight", chartr(".", ",", each_line("%s;%s;%s", e))),
  counted = function(x, e) c(paste(nrow(x), nrow(e)), each_line("%s %s %s", e)),
  timed_binary = function(x, e) {
    start <- seq_len(nrow(e))
    c("t0,t1,a,b", each_line("%s,%s,%s,%s", cbind(start, start + sample(0:2 / 2, 1), e[1:2])))
  },
  dyads = function(x, e) {
    c("ego,alter,value", each_line("%s,%s,%s", as.data.frame(as.table(x))))
  },
  gephi = function(x, e) c("Source,Target,Type,Label,Weight", each_line("%s,%s,Undirected,,%s", e)),
  matrix = function(x, e) each_row(rbind(c("", colnames(x)), cbind(rownames(x), x)), ","),
  top_names = function(x, e) each_row(rbind(colnames(x), x), ","),
  matrix_bare = function(x, e) {
    each_row(replace(x, diag(nrow(x)) == 1, sample(c("NaN", 0), 1)), " ")
  },
  nominations_binary = function(x, e) {
    named <- neighbours(x)
    width <- max(lengths(named))
    rows <- vapply(named, function(row) paste(row[seq_len(width)] %|% "", collapse = ","), "")
    c(toString(c("pupil", paste0("pal", seq_len(width)))), paste0(rownames(x), ",", rows))
  },
  adjlist_binary = function(x, e) {
    paste(rownames(x), vapply(neighbours(x), paste, "", collapse = " "))
  },
  sif_binary = function(x, e) each_line("%s pp %s", e[1:2]),
  networkx = function(x, e) each_line("%s %s {'weight': %s}", e),
  konect_bare = function(x, e) c("% sym posweighted", each_line("%d %d %s", by_number(x, e))),
  mtx_bare = function(x, e) {
    banner <- "%%MatrixMarket matrix coordinate real symmetric"
    c(banner, paste(nrow(x), nrow(x), nrow(e)), each_line("%d %d %s", by_number(x, e)))
  },
  pajek = function(x, e) {
    nodes <- paste(seq_len(nrow(x)), rownames(x))
    c(paste("*Vertices", nrow(x)), nodes, "*Edges", each_line("%d %d %s", by_number(x, e)))
  },
  dl = function(x, e) {
    c(paste0("dl n=", nrow(x)), "labels:", rownames(x), "data:", each_row(x, " "))
  },
  graphml = function(x, e) {
    c(
      "<graphml><key id='w' attr.name='weight'/><graph edgedefault='undirected'>",
      sprintf("<node id='%s'/>", rownames(x)),
      each_line("<edge source='%s' target='%s'><data key='w'>%s</data></edge>", e),
      "</graph></graphml>"
    )
  },
  gexf = function(x, e) {
    c(
      "<gexf><graph><nodes>", sprintf("<node id='%d' label='%s'/>", seq_len(nrow(x)), rownames(x)),
      "</nodes><edges>", each_line("<edge source='%d' target='%d' weight='%s'/>", by_number(x, e)),
      "</edges></graph></gexf>"
    )
  },
  json = function(x, e) {
    links <- stats::setNames(by_number(x, e, 0), c("source", "target", "value"))
    jsonlite::toJSON(list(nodes = data.frame(name = rownames(x)), links = links))
  },
  gdf = function(x, e) {
    c("nodedef>name", rownames(x), "edgedef>node1,node2,weight DOUBLE", each_line("%s,%s,%s", e))
  },
  tgf = function(x, e) {
    c(paste(seq_len(nrow(x)), rownames(x)), "#", each_line("%d %d %s", by_number(x, e)))
  }
)

# A graph without isolated nodes, whose ids count from 0 or 1, are scattered, or are words.
random_named_graph <- function() {
  n <- sample(c(4:8, 24), 1)
  values <- sample(list(1, 1:9, c(0.25, 1.5, 12.75), c(-0.5, 0.2, 0.8)), 1)[[1]]
  x <- random_adjacency(n, draw_from(values, stats::runif(1, 0.1, 0.7)))
  ring <- cbind(seq_len(n), c(2:n, 1))
  x[ring] <- x[ring[, 2:1]] <- values[1]
  ids <- list(1:n, 1:n - 1, sample(10:999, n), paste0("id", 1:n), paste0(sample(letters, n), "y"))
  dimnames(x) <- rep(sample(ids, 1), 2)
  x
}

test_that("a random graph comes back from each layout, or is refused, and is never another", {
  skip_if_not_installed("xml2")
  skip_if_not_installed("jsonlite")
  withr::local_seed(1)
  rounds <- as.integer(Sys.getenv("DECOGRAPHON_ROUND_TRIPS", "4"))
  outcomes <- replicate(rounds, vapply(names(round_trip_layouts), function(layout) {
    x <- random_named_graph()
    if (endsWith(layout, "binary")) x[x != 0] <- 1
    if (endsWith(layout, "bare")) dimnames(x) <- rep(list(seq_len(nrow(x))), 2)
    edges <- arcs_of(x * lower.tri(x))
    lines <- round_trip_layouts[[layout]](x, edges)
    extension <- c(adjlist_binary = ".adjlist", sif_binary = ".sif")[layout] %|% ".txt"
    g <- tryCatch(read_quietly(lines, fileext = extension), decographon_error = function(e) NULL)
    same <- setequal(g$nodes$name, rownames(x)) && is.null(g$store$mirror) &&
      isTRUE(all.equal(as.matrix(g)[rownames(x), rownames(x)], x))
    if (is.null(g)) "refused" else if (same) "same" else paste(c(layout, lines), collapse = "\n")
  }, ""))
  expect_identical(setdiff(outcomes, "refused"), "same")
  expect_identical(names(which(rowMeans(outcomes == "same") == 0)), character())
  expect_gt(mean(outcomes == "same"), 0.9)
})
