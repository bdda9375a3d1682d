# Pajek's .net and .paj files. igraph::read_graph() refuses several relations, and takes a file with
# both *Arcs and *Edges, as Pajek itself writes them, for undirected.

is_pajek <- function(input) {
  first <- grep("^\\s*[^%\\s]", input$lines, perl = TRUE, value = TRUE)
  opening <- paste0("^\\s*\"?\\*(", paste(c("vertices", pajek_objects), collapse = "|"), ")\\b")
  any(grepl(opening, utils::head(first, 2), ignore.case = TRUE))
}

pajek_source <- function(input) {
  file <- input$file
  lines <- trim_text(sub("^\\s*%.*", "", input$lines, perl = TRUE))
  starts <- which(startsWith(lines, "*"))
  kind <- tolower(capture(lines[starts], "^\\*\\s*([A-Za-z]*)"))
  # A project file has partitions, vectors and other networks too, each with its *Vertices.
  first <- match(TRUE, kind == "vertices" & !c("", kind)[seq_along(kind)] %in% pajek_objects[-1])
  rest <- seq_along(kind) > first
  links <- which(rest & cumsum(rest & !kind %in% pajek_sections) == 0)
  sizes <- as.numeric(all_matches(lines[starts[first]] %|% "", "\\b[0-9]+\\b"))
  if (!length(sizes) %in% 1:2 || isTRUE(sizes[2] > sizes[1])) {
    abort_file(file, "It needs a line {.val *Vertices} with the number of nodes.")
  }
  after <- setdiff(which(rest), links)[1]
  if (!kind[after] %in% c(NA, pajek_objects)) {
    abort_file(file, "Line {starts[after]} opens the unknown section {.val {kind[after]}}.")
  }
  n <- sizes[1]
  check_limit(n, "nodes", "Check the line {.val *Vertices}.")
  rows_of <- function(k) {
    line <- seq_len(c(starts, length(lines) + 1)[k + 1] - starts[k] - 1) + starts[k]
    # A line may open with the number of its relation, as in "2: 1 5".
    rows <- split_lines(sub("^[0-9]+:", "", lines[line]), line, "", file)
    c(rows, list(heading = lines[starts[k]]))
  }
  sides <- if (isTRUE(sizes[2] > 0 && sizes[2] < n)) c(sizes[2], n - sizes[2])
  edges <- lapply(links, function(k) pajek_edges(rows_of(k), kind[k], n, sides, lines))
  edges <- bind_fields(c(list(no_pajek_edges), edges))
  table <- c(list(weight = edges$value), pajek_layers(edges$relation, lines[starts[links]]))
  others <- setdiff(which(kind %in% pajek_objects), first - 1)
  side <- if (!is.null(sides)) rep(c(FALSE, TRUE), sides)
  listing <- c(pajek_vertices(rows_of(first), n, side), list(
    ends = cbind(edges$i, edges$j), table = table, directed = edges$directed,
    side = side
  ))
  source <- listing_source(listing, input$options$columns, input$options$bipartite)
  if (all(kind[links] == "matrix") && is.null(source$rows)) {
    source <- directed_if_asymmetric(source)
  }
  add_notes(
    source, input$notes,
    note_unused(lines[starts[others]], "section"),
    if (any(edges$drawn)) "Ignored what follows the ends and the weight of an edge."
  )
}

pajek_sections <- c("arcs", "edges", "arcslist", "edgeslist", "matrix")
pajek_objects <- c("network", "partition", "vector", "permutation", "cluster", "hierarchy")

no_pajek_edges <- list(
  i = integer(), j = integer(), value = numeric(), directed = logical(), relation = character(),
  drawn = logical()
)

# A line has a number, and may have a label and coordinates. Any line may be missing.
pajek_vertices <- function(rows, n, side) {
  number <- function(k) suppressWarnings(as.numeric(nth_field(rows, k)))
  row <- match(seq_len(n), check_node_numbers(number(1), n, rows$line, rows$file))
  labels <- decode_entities(trim_text(nth_field(rows, 2)))[row]
  blank <- labels %in% c(NA, "")
  labels[blank] <- which(blank)
  place <- Filter(function(x) !all(is.na(x)), list(x = number(3)[row], y = number(4)[row]))
  c(list(n = n), name_or_label(if (!all(blank)) labels, place, side))
}

pajek_edges <- function(rows, kind, n, sides, lines) {
  line <- rep(rows$line, rows$width)
  if (kind == "matrix") {
    shape <- sides %||% c(n, n)
    value <- parse_numbers(rows$fields, line, rows, ".")
    if (length(value) == n^2) {
      shape <- c(n, n)
    }
    check_value_count(length(value), prod(shape), rows$file)
    cell <- which(!value %in% 0)
    edges <- list(
      i = (cell - 1) %/% shape[2] + 1, j = (cell - 1) %% shape[2] + 1 + n - shape[2],
      value = value[cell], line = line[cell]
    )
  } else {
    numbers <- suppressWarnings(as.numeric(rows$fields))
    start <- cumsum(rows$width) - rows$width + 1
    edges <- if (endsWith(kind, "list")) {
      list(i = rep(numbers[start], rows$width - 1), j = abs(numbers[-start]), line = line[-start])
    } else {
      # Words after the two ends set how the edge is drawn.
      weight <- nth_field(rows, 3)
      weight[is.na(weight) | grepl("^[[A-Za-z]", weight)] <- "1"
      list(
        i = numbers[start], j = replace(numbers[start + 1], rows$width < 2, NA),
        value = parse_numbers(weight, rows$line, rows, "."), line = rows$line,
        drawn = any(rows$width > 3)
      )
    }
  }
  count <- length(edges$i)
  relation <- "^(?:\\*\\w+\\s*:\\s*|(?=[0-9]+:))([0-9]+)"
  list(
    i = check_node_numbers(edges$i, n, edges$line, rows$file),
    j = check_node_numbers(edges$j, n, edges$line, rows$file),
    value = edges$value %||% rep(1, count), drawn = edges$drawn,
    directed = rep(!startsWith(kind, "edges") && (kind != "matrix" || is.null(sides)), count),
    relation = capture(lines[edges$line], relation) %|% capture(rows$heading, relation)
  )
}

# Several relations are layers, named as in: *Arcs :2 "advice"
pajek_layers <- function(relation, headings) {
  declared <- capture(headings, ":\\s*([0-9]+)")
  used <- unique(c(declared[!is.na(declared)], relation))
  if (length(used) > 1) {
    names <- decode_entities(capture(headings, ":\\s*[0-9]+\\s+\"?([^\"]+)"))
    names <- names[!is.na(names)][match(used, declared[!is.na(names)], incomparables = NA)]
    names <- ifelse(is.na(names), used %|% "0", names)
    list(layer = factor(names[match(relation, used)], unique(names)))
  }
}
