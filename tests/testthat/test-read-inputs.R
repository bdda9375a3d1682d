# Each file in fixtures/inputs is made up, and stands for a kind of real file.

test_that("two-mode files keep their sides", {
  konect <- read_input("bip.txt")
  expect_identical(sizes_of_sides(konect), c(4, 3))
  expect_edges(konect, "1 1", "1 2", "2 1", "2 3", "3 3", "4 2", "4 3")
  for (name in c("incidence.csv", "incidence-wide.csv")) {
    table <- utils::read.csv(input_file(name), row.names = 1, check.names = FALSE)
    g <- read_input(name)
    expect_equal(as.matrix(g), as.matrix(table))
    expect_identical(nrow(as.data.frame(g)), 8L)
    expect_same_graph(decorated_graph(table), g)
    expect_same_graph(decorated_graph(utils::read.csv(input_file(name), check.names = FALSE)), g)
  }
})

test_that("counts, years, times and comments are not nodes", {
  counted <- read_input("countline.txt")
  expect_edges(counted, "0 1", "0 2", "1 2", "2 3", "3 4", "1 4")
  expect_match(counted$notes, "line 1 as the numbers of nodes and edges")
  trade <- read_input("leadcol.csv")
  expect_identical(trade$nodes$name, c("Arland", "Borvia", "Cestia", "Dunmar", "Elbon"))
  expect_length(edge_text(trade), 5)
  path <- input_file("tij.dat")
  contacts <- follow_advice(read_decorated_graph(path, combine = "sum"))[[1]]
  expect_edges(contacts, "701 702 2", "703 704 2", "702 703 1", "701 704 1")
  commented <- read_input("commented.csv")
  expect_edges(commented, paste(1:11, 2:12))
  expect_true(commented$numeric_ids)
})

test_that("a melted triangle and cancelling weights are read as meant", {
  expect_edges(read_input("triangle.csv"), "p q 0.4", "p r -0.2", "q r 0.7")
  expect_match(read_input("cancel.csv", combine = "mean")$notes, "1 pair", all = FALSE)
})

test_that("the standard formats open with one call", {
  expect_edges(read_input("nxdict.edgelist"), "ash oak 3", "ash yew 1", "oak yew 2", "fig yew 5")
  market <- read_input("mtx.mtx")
  expect_identical(market$n, 6L)
  expect_edges(market, "1 2", "1 3", "2 3", "3 4", "4 5")
  expect_edges(read_input("dl.dl"), "Pia Quin", "Pia Rolf", "Rolf Sana")
  expect_edges(
    read_input("adjlist.txt"), "kip lor", "kip mun", "lor mun", "mun nia", "mun ost", "nia ost"
  )
  skip_if_not_installed("xml2")
  expect_edges(read_input("graphml.graphml"), "Bren Cato", "Cato Dara", "Dara Eno")
})

test_that("names come from the files beside the edges", {
  g <- read_input("hashnodes.edges.csv", nodes = input_file("hashnodes.nodes.csv"))
  expect_identical(g$nodes, data.frame(
    name = c("Tove", "Ugo", "Vera", "Wim", "Xan"), club = rep(c("north", "south"), 2:3)
  ))
  expect_edges(g, "Tove Ugo", "Ugo Vera", "Vera Wim")
  g <- read_input(
    "layernames.edges",
    layer = 1, from = 2, to = 3, weight = 4, layer_names = input_file("layernames.layers.txt")
  )
  expect_identical(layers_of(g), c("Night bus (all routes)", "Ferry"))
  expect_edges(read_input("muxviz/config.txt"), "a b Road", "b c Road", "a c Rail", "c d Rail")
})

test_that("mpx files follow multinet's rules", {
  expect_edges(read_input("undeclared.mpx", directed = "both"), "x y a", "y z a", "x z b")
  expect_edges(read_input("multilayer.mpx", directed = "both"), "x y a", "x z b")
  expect_edges(
    read_input("multilayer.mpx"), "x y a", "y x a", "y z a", "x z b", "z x b",
    directed = TRUE
  )
  expect_edges(read_input("pipes.mpx"), "sp|P1|A sp|P2|B ppi", "sp|P1|A sp|P3|C ppi")
  tags <- read_input("hashtags.mpx")
  expect_setequal(tags$nodes$name, c("#rstats", "#python", "#typescript", "#julia"))
  expect_length(edge_text(tags), 4)
})

test_that("workbooks keep their numbers, errors and dates", {
  skip_if_not_installed("readxl")
  expect_edges(read_input("mixed-decimals.xlsx"), "a b 1.5", "b c 1.125", "c d 3")
  errors <- read_input("error-cells.xlsx")
  expect_identical(as.matrix(errors)["c", ], c(a = 0, b = 3, c = 0, d = NA))
  expect_same_graph(errors, read_input("error-cells.csv"))
  expect_identical(layers_of(read_input("date-layers.xlsx")), c("2020-01-01", "2020-01-02"))
})

test_that("numbers that are also names draw a warning when read as positions", {
  skip_if_not_installed("igraph")
  edges <- utils::read.csv(input_file("numnames.csv"))
  fit <- fit_graphon(igraph::graph_from_data_frame(edges, directed = FALSE), k = 2)
  expect_warning(predict(fit, edges), "position")
})

test_that("the fitted mean of skewed weights is their mean", {
  withr::local_seed(1)
  means <- drop(fitted(fit_graphon(read_input("skewmean.csv")), type = "mean"))
  expect_equal(mean(means[upper.tri(means)]) / 44.57, 1, tolerance = 0.02)
})

test_that("a line of counts is found whatever the ids", {
  expect_match(signalled(g <- read_decorated_graph(input_file("countline-ids.txt"))), "line 1")
  expect_edges(g, "17 23", "17 48", "23 48", "48 90")
  expect_same_graph(read_quietly(c("6 4", edge_text(g))), g)
})

test_that("the numbers of a table of nodes are read as weights are", {
  read <- function(...) read_input("thousands.edges.csv", ...)$nodes
  path <- input_file("thousands.nodes.csv")
  expect_identical(read(nodes = path, dec = ".")$staff, c(2450, 870, 13020, 95))
  expect_identical(read(nodes = path, dec = ",")$staff, c(2.45, 870, 13.02, 95))
  expect_refusal(read(nodes = path), "Line 2 has \"2,450\".*dec")
  nodes <- read(nodes = local_text(c(
    "name;size;host;zip", "Alder;1.250,5;1.2.3.4;01", "Birch;n/a;1.2.3.5;02", "Cedar;#DIV/0!;;03",
    "Dogwood;2 000;#N/A;04"
  )))
  expect_identical(nodes$size, c(1250.5, NA, NA, 2000))
  expect_identical(nodes$host, c("1.2.3.4", "1.2.3.5", NA, NA))
  expect_identical(nodes$zip, c("01", "02", "03", "04"))
})

test_that("the dialects of KONECT, UCINET, Pajek and Matrix Market are read", {
  expect_edges(read_input("out.repeats"), "1 2 3", "2 3 1")
  timed <- c("% sym positive", "1 2 1 70", "2 1 1 80", "2 3 1 90")
  expect_edges(read_quietly(timed), "1 2 2", "2 3 1")
  expect_edges(read_input("cases.dl"), "Ann Bob", "Bob Cy", "Ann Cy", directed = TRUE)
  top <- c("dl n=3 format=NODELIST1B", "data:")
  expect_edges(read_text(c(top, "2 2 3", "0", "1 2")), "1 2", "1 3", "3 2", directed = TRUE)
  expect_refusal(read_text(c(top, "1 2 3")), "Line 3")
  expect_match(signalled(g <- read_decorated_graph(input_file("partition-first.paj"))), "Partition")
  expect_edges(g, "M\u00fchle Hof", "Hof Teich")
  market <- c("%%MatrixMarket matrix coordinate real symmetric", "3 3 2", "2 1 2.5D-01", "3 1 1d+1")
  expect_edges(read_text(market), "1 2 0.25", "1 3 10")
  skip_if_not_installed("igraph")
  skip_if_not_installed("xml2")
  nodes <- sprintf("node [ id %d label \"%s\" ]", 1:2, c("M&uuml;hle", "R&D;"))
  expect_edges(read_text(c("graph [", nodes, "edge [ source 1 target 2 ] ]")), "M\u00fchle R&D;")
})

test_that("one workbook may hold the edges and the nodes", {
  skip_if_not_installed("readxl")
  path <- input_file("twosheets.xlsx")
  expect_identical(signalled(g <- read_decorated_graph(path, nodes = path)), "")
  expect_identical(g$nodes$team, c("x", "x", "y", "y"))
  expect_edges(g, "Ash Bay", "Ash Cob", "Bay Cob")
  expect_identical(read_decorated_graph(path, nodes = path, sheet = "Edges"), g)
  expect_match(signalled(read_decorated_graph(path)), "not sheet \"Nodes\"")
})
