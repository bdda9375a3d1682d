test_that("a header is told from an edge, or asked about", {
  expect_identical(read_text(c("boss,worker", "1,2", "2,3"))$n, 3L)
  expect_identical(read_text(c("gene1,gene2", "a,b", "c,d"))$n, 4L)
  expect_identical(read_text(c("a,b", "b,c"))$n, 3L)
  expect_identical(read_text(c("a,b,1", "c,d,2"))$n, 4L)
  lines <- c("boss,worker", "a,b")
  expect_refusal(read_text(lines), "header = TRUE")
  expect_identical(read_text(lines, header = TRUE)$n, 2L)
  expect_identical(read_text(lines, header = FALSE)$n, 4L)
  expect_identical(read_text(lines, from = "worker", to = "boss")$n, 2L)
  expect_refusal(read_text("from,to"), "no edges")
})

test_that("columns without a header get roles by their content, or by position", {
  expect_identical(colnames(read_text(c("a,b,y", "a,c,x"))$alphabet$layers), c("x", "y"))
  labelled <- read_text(c("a,b,y", "a,c,x"), type = "categorical")
  expect_identical(labelled$alphabet$decorations, c("none", "x", "y"))
  lines <- c("10 1 2 1", "9 2 3 1")
  expect_refusal(read_text(lines), "positions")
  g <- read_text(lines, layer = 1, from = 2, to = 3, weight = 4)
  expect_identical(colnames(g$alphabet$layers), c("9", "10"))
  expect_refusal(read_text(c("1 2 0.5", "2 3 O.7", "3 4 1", "4 5 1")), "Line 2")
})

test_that("a graph with unobserved pairs survives write.csv()", {
  g <- decorated_graph(data.frame(from = 1:3, to = 2:4, layer = c("a", "b", "b")))
  g <- mask_pairs(g, cbind(1, 4))
  path <- withr::local_tempfile()
  utils::write.csv(as.data.frame(g), path)
  expect_same_graph(read_decorated_graph(path), g)
})

test_that("an extended edge list keeps the links within layers", {
  g <- decorated_graph(data.frame(from = 1:2, to = 2:3, layer = 1:2))
  lines <- c("1 1 2 1 1", "2 2 3 2 1", "1 1 1 2 1")
  expect_same_graph(read_text(lines), g)
  expect_same_graph(read_text(c("node.from layer.from node.to layer.to weight", lines)), g)
  expect_message(read_text(c(lines, "1 1 3 2 1")), "Dropped 2 links between layers")
})
