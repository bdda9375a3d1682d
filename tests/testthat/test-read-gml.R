test_that("GML keeps labels, sides, and edges that lack a value", {
  skip_if_not_installed("igraph")
  nodes <- c(
    "node [ id 5 label \"Jos&#233;\" ]", "node [ id 7 label \"b\" ]", "node [ id 9 label \"c\" ]"
  )
  edges <- c("edge [ source 5 target 7 value 2 label \"x\" ]", "edge [ source 9 target 7 ]")
  g <- read_text(c("Creator \"me\"", "graph", "[", "directed 1", nodes, edges, "]"))
  expect_edges(g, "Jos\u00e9 b 2", "c b 1", directed = TRUE)
  sides <- sprintf("node [ id %d label \"x\" bipartite %d ]", 1:3, c(1, 0, 0))
  g <- read_text(c("graph [", sides, "edge [ source 1 target 3 ]", "]"))
  expect_identical(g$nodes$name, c("2", "3", "1"))
  expect_edges(g, "3 1")
})

test_that("what igraph writes is read back", {
  skip_if_not_installed("xml2")
  skip_if_not_installed("igraph")
  withr::local_seed(1)
  path <- withr::local_tempfile()
  g <- decorated_graph(random_adjacency(8, draw_from(c(0.5, 2, 7), 0.5), 0.1))
  for (format in list(list("graphml"), list("gml", id = 1:8))) {
    suppressWarnings(do.call(igraph::write_graph, c(list(igraph::as.igraph(g), path), format)))
    expect_same_graph(read_decorated_graph(path), g)
  }
})

test_that("the dialects of graph-tool and yEd are read", {
  skip_if_not_installed("xml2")
  skip_if_not_installed("igraph")
  gml <- c(
    "graph [", "node [ id 0 _pos \"1, 2\" name \"a \\\"b\\\"\" ]", "node [ id 1 name \"c\" ]",
    "edge [ id 0 source 0 target 1 ]", "]"
  )
  expect_edges(read_text(gml), "a \"b\" c")
  node <- "<node id='n%d'><data key='g'><y:NodeLabel x='1'>%s</y:NodeLabel></data></node>"
  graphml <- c(
    "<graphml xmlns:y='y'><key id='g' for='node' yfiles.type='nodegraphics'/>",
    "<key id='w' for='edge' attr.name='weight' attr.type='short'/><graph edgedefault='undirected'>",
    sprintf(node, 0:1, c("Ann", "Bo")),
    "<edge source='n0' target='n1'><data key='w'>3</data></edge></graph></graphml>"
  )
  expect_edges(read_text(graphml), "Ann Bo 3")
})
