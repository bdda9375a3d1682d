test_that("muxViz's layouts give one graph", {
  withr::local_dir(withr::local_tempdir())
  dir.create("net")
  files <- list(
    work.edges = c("1 2 1", "2 3 1"), lunch.edges = "1 2 1",
    all.edges = c("1 1 2 1 1", "2 1 3 1 1", "1 2 2 2 1"),
    layout.txt = c("nodeID nodeLabel nodeX", "1 ann 0.5", "2 bo 1", "3 cy 2", "4 di 3"),
    layers.txt = c("layerID layerLabel", "1 work", "2 lunch"),
    config.txt = c("old/work.edges;work;old/layout.txt", "lunch.edges;lunch;old/layout.txt"),
    extended.txt = "all.edges;layers.txt;layout.txt"
  )
  path <- function(name) file.path("net", name)
  Map(writeLines, files, path(names(files)))
  edges <- data.frame(from = c("ann", "bo", "ann"), to = c("bo", "cy", "bo"))
  layers <- list(work = edges[1:2, ], lunch = edges[3, ])
  g <- decorated_graph(layers, nodes = c("ann", "bo", "cy", "di"))
  layout <- path("layout.txt")
  graphs <- list(
    read_decorated_graph(path(c("work.edges", "lunch.edges")), nodes = layout),
    read_decorated_graph(path("all.edges"), nodes = layout, layer_names = path("layers.txt")),
    read_decorated_graph(path("config.txt")), read_decorated_graph(path("extended.txt"))
  )
  for (other in graphs) {
    expect_same_graph(other, g)
    expect_identical(other$nodes$nodeX, c(0.5, 1, 2, 3))
    expect_false(other$numeric_ids)
  }
  named <- read_decorated_graph(c(a = path("work.edges"), path("lunch.edges")))
  expect_identical(colnames(named$alphabet$layers), c("a", "lunch"))
})

test_that("a file of nodes may be a table or a plain list", {
  edges <- c("from,to", "Ann Lee,Bo Li")
  listed <- read_text(edges, nodes = local_text(c("Cy Wu", "Bo Li", "Ann Lee")))
  expect_identical(listed$nodes$name, c("Cy Wu", "Bo Li", "Ann Lee"))
  table <- read_text(edges, nodes = local_text(c("person;height", "Bo Li;1,8", "Ann Lee;")))
  expect_identical(table$nodes, data.frame(name = c("Bo Li", "Ann Lee"), height = c(1.8, NA)))
  repeated <- read_text("1 2", nodes = local_text(c("nodeID nodeLabel", "1 x", "2 x")))
  expect_identical(repeated$nodes$name, c("1", "2"))
})

test_that("a configuration may have any names, bare paths, and a layout for each layer", {
  withr::local_dir(withr::local_tempdir())
  files <- list(
    one = "1 2 2.5", two = c("1 3 1", "2 3 4"), bare = c("one", "two;"),
    p = c("nodeID nodeLabel nodeX", "1 Ann Lee 0.5", "2 bo 1"),
    q = c("nodeID nodeLabel", "2 bo", "3 cy"),
    r = c("nodeID nodeLabel", "1 cy", "2 bo", "3 Ann Lee"), shared = c("one;A;p", "two;B;q"),
    own = c("one;A;p", "two;B;r"), config.txt = c("one.dat;A", "gone.dat;B"),
    links = c("one;two", "two;p")
  )
  Map(writeLines, files, names(files))
  read <- function(file) read_decorated_graph(file, "weighted")
  expect_edges(read("bare"), "1 2 one 2.5", "1 3 two 1", "2 3 two 4")
  expect_edges(read("shared"), "Ann Lee bo A 2.5", "Ann Lee cy B 1", "bo cy B 4")
  expect_edges(read("own"), "Ann Lee bo A 2.5", "Ann Lee cy B 1", "Ann Lee bo B 4")
  expect_refusal(read("config.txt"), "no such file")
  expect_edges(read_decorated_graph("links"), "one two", "p two")
})
