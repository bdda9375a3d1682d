test_that("unused columns that decide which pairs are linked are an error", {
  path <- input_file("dyads.csv")
  dyads <- utils::read.csv(path)
  expect_refusal(fit_graphon(dyads), "advice.*lunch")
  expect_refusal(decorated_graph(dyads, from = "ego", to = "alter"), "every pair")
  for (graphs in list(
    follow_advice(fit_graphon(dyads, k = 2, directed = "keep")),
    follow_advice(read_decorated_graph(path, directed = "keep"))
  )) {
    lunch <- c("1 2", "2 1", "3 5")
    advice <- c("1 2", "2 3", "4 1")
    expect_edges(graphs[[1]], paste(advice, "advice"), paste(lunch, "lunch"), directed = TRUE)
    expect_edges(graphs[[2]], advice, directed = TRUE)
    expect_length(edge_text(graphs[[4]]), 20)
  }
  pairs <- stats::setNames(as.data.frame(t(utils::combn(4, 2))), c("a", "b"))
  expect_identical(follow_advice(decorated_graph(cbind(pairs, r = 1:6 / 7)))[[1]]$type, "weighted")
  sampled <- cbind(pairs, tie = c("Yes", "No"))[-6, ]
  expect_edges(follow_advice(decorated_graph(sampled))[[1]], "1 2", "1 4", "2 4")
})

test_that("times of spells are not the nodes", {
  calls <- c("3 7", "3 9", "4 9", "4 7", "3 4")
  expect_edges(read_input("spells.csv"), calls)
  spells <- utils::read.csv(input_file("spells.csv"))
  names(spells)[1:2] <- c("opened", "closed")
  expect_edges(suppressMessages(decorated_graph(spells)), calls)
  spells[1:2] <- list(11:17, 12:18)
  expect_edges(follow_advice(decorated_graph(spells))[[1]], calls)
  names(spells)[1:2] <- c("from", "to")
  expect_edges(follow_advice(decorated_graph(spells))[[1]], calls)
})

test_that("a reading that gives loops, two nodes or no edge stops", {
  path <- local_text(c("1 1", "2 2", "3 3", "1 2"))
  graphs <- follow_advice(read_decorated_graph(path))
  expect_identical(lapply(graphs, sizes_of_sides), list(c(3, 3), 3))
  flags <- data.frame(p = c(0, 1, 1, 0, 1), q = c(1, 0, 0, 1, 0), r = c(1, 1, 0, 0, 1))
  expect_identical(sizes_of_sides(follow_advice(decorated_graph(flags))[[1]]), c(5, 3))
  path <- local_text(c("from,to,count", "a,b,0", "b,c,0"))
  expect_identical(lengths(lapply(follow_advice(read_decorated_graph(path)), edge_text)), c(2L, 0L))
})

test_that("a square table of numbers is a matrix, whatever its names and diagonal", {
  x <- unname(as.matrix(utils::read.csv(input_file("nandiag.csv"), header = FALSE)))
  diag(x) <- 0
  expect_identical(unname(as.matrix(read_input("nandiag.csv"))), x)
  expect_refusal(decorated_graph(utils::read.csv(input_file("nandiag.csv"))), "header = FALSE")
  for (mark in c("", "NA", "nan", "n/a", "-", "Inf", "1")) {
    for (y in list(x, round(100 * abs(x)))) {
      lines <- apply(replace(y, diag(5) == 1, mark), 1, paste, collapse = ",")
      expect_identical(unname(as.matrix(read_quietly(lines))), y)
    }
  }
  expect_identical(unname(as.matrix(read_text(table_lines(data.frame(
    replace(x, upper.tri(x, TRUE), NA)
  ))))), x)
  triangle <- vapply(1:5, function(row) paste(x[row, 1:row], collapse = " "), "")
  expect_identical(unname(as.matrix(read_text(triangle))), x)
  expect_edges(read_quietly(c(",30,10,20", "30,,1,0", "10,1,,1", "20,0,1,")), "30 10", "10 20")

  g <- read_input("idcols.csv")
  expect_identical(c(g$n, length(edge_text(g))), c(6L, 7L))
  table <- utils::read.csv(input_file("idcols.csv"))
  expect_same_graph(decorated_graph(table), g)
  numbered <- cbind(id = 1:6, table)
  expect_equal(as.matrix(decorated_graph(numbered)), as.matrix(g), ignore_attr = TRUE)
  lines <- c(toString(names(numbered)), table_lines(numbered, ","))
  expect_same_graph(read_text(lines), decorated_graph(numbered))
  names(table) <- c("from", "to", "the", "head", "tail", "of")
  expect_identical(decorated_graph(table)$n, 6L)
  expect_identical(read_text(c(toString(names(table)), table_lines(table, ",")))$n, 6L)
  path <- input_file("idcols-rows.csv")
  table <- utils::read.csv(path, row.names = 1)
  for (g in list(read_decorated_graph(path), decorated_graph(table))) {
    expect_edges(g, "id1 id2", "id1 id3", "id2 id4", "id3 id4")
  }
})

test_that("Gephi's tables say their direction, and their labels may be empty", {
  arcs <- c("fox hare", "hare fox", "fox vole", "owl vole")
  for (read in list(read_decorated_graph, function(path) decorated_graph(utils::read.csv(path)))) {
    expect_edges(suppressMessages(read(input_file("gephi-directed.csv"))), arcs, directed = TRUE)
    g <- suppressMessages(read(input_file("gephi-label.csv")))
    expect_identical(g$type, "binary")
    expect_edges(g, "fox hare", "fox vole", "owl vole")
  }
  mixed <- c("Source;Target;Type;Label;Weight", "a;b;Directed;;2.0", "b;c;Undirected;old;0.5")
  expect_match(signalled(g <- read_text(mixed)), "Label")
  expect_edges(g, "a b 2", "b c 0.5", "c b 0.5", directed = TRUE)
  expect_refusal(read_text(sub("Undirected", "Both", mixed)), "line 3.*Both")
})
