test_that("Pajek files keep names, isolated nodes and directions", {
  top <- c("% made up", "*Network x", "*Vertices 4", "1 \"a b\" 0.1 0.2 0.5 ic Red", "3 c")
  g <- read_text(c(top, "*Arcs", "1 2 2 c Blue", "*Edges", "2 3"))
  expect_identical(g$nodes$name, c("a b", "2", "c", "4"))
  expect_edges(g, "a b 2 2", "2 c 1", "c 2 1", directed = TRUE)
  expect_edges(read_text(c(top, "*Arcs", "*Edges", "2 3 1")), "2 c")
  expect_edges(read_text(c(top, "*Arcs", "2 3", "*Edges")), "2 c", directed = TRUE)
  expect_edges(read_text(c(top, "*edgeslist", "2 3 4", "1")), "2 c", "2 4")
  expect_edges(
    read_text(c("*Vertices 2", "*Matrix", "0 1", "1 0", "*Partition p", "*Vertices 2")), "1 2"
  )
  expect_refusal(read_text(c(top, "*Edges", "2 5")), "Line 7")
  expect_refusal(read_text(c(top, "*Egdes", "2 3")), "unknown section")
})

test_that("Pajek's relations are layers, and its two modes are sides", {
  lines <- c(
    "*Vertices 3", "*Edges :1 \"work\"", "*Edges :2 \"lunch\"", "*Edges", "2: 1 2", "1: 2 3"
  )
  expect_edges(read_text(lines), "1 2 lunch", "2 3 work")
  expect_edges(read_text(c(lines[1:2], "1 2", lines[3], "1 3")), "1 2 work", "1 3 lunch")
  top <- c("*Vertices 5 2", paste(1:5, c("a", "b", "a", "y", "z")))
  matrix <- c("*Matrix", "1 0 0", "0 0 1")
  for (edges in list(c("*Edges", "1 3", "5 2"), c("*Arcs", "1 3", "2 5"), matrix)) {
    g <- read_text(c(top, edges))
    expect_edges(g, "a a", "b z")
    expect_identical(sizes_of_sides(g), c(2, 3))
  }
})
