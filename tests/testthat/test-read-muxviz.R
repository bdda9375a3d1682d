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
