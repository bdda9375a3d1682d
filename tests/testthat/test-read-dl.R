test_that("every layout of a DL file gives the same graph", {
  labels <- c("labels:", "ann,\"bo li\" cy")
  layouts <- list(
    c("dl n=3", labels, "data:", "0 2 0 2", "0 1 0 1 0"),
    c("DL N = 3 format = lowerhalf diagonal = absent", labels, "DATA:", "2", "0 1"),
    c("dl n=3, format=upperhalf", labels, "data:", "0 2 0", "0 1", "0"),
    c("dl n 3 diagonal absent", labels, "data: 2 0", "2 1", "0 1"),
    c(
      "dl n=3 labels embedded", "data:", "ann \"bo li\" cy", "ann 0 2 0", "\"bo li\" 2 0 1",
      "cy 0 1 0"
    ),
    c("dl", "format=edgelist1", "n=3", labels, "data:", "1 2 2", "2 1 2", "2,3", "3,2")
  )
  for (lines in layouts) {
    expect_edges(read_text(lines), "ann bo li 2", "bo li cy 1")
  }
  g <- read_text(c("dl n=4 format=nodelist1", "labels embedded:", "data:", "a b c", "c a", "d"))
  expect_edges(g, "a b", "a c", "c a", directed = TRUE)
  expect_identical(g$nodes$name, c("a", "b", "c", "d"))
  expect_refusal(read_text(c("dl n=3", "data:", "0 1 0")), "9 values")
  expect_refusal(read_text(c("dl n=4", labels, "data:")), "3 labels for 4")
  expect_refusal(read_text(c("dl n=3 format=blockmatrix", "data:")), "format")
})

test_that("DL files may have two modes or several matrices", {
  top <- c("DL", "NR=2, NC=3", "ROW LABELS:", "a", "b", "COLUMN LABELS:", "x", "y", "z")
  expect_edges(read_text(c(top, "DATA:", "1 0 1", "0 1 0")), "a x", "a z", "b y")
  embedded <- c(
    "dl nr=2 nc=3 format=edgelist2", "row labels embedded", "col labels embedded", "data:"
  )
  expect_edges(read_text(c(embedded, "a x", "a z", "b y")), "a x", "a z", "b y")
  top <- c("DL", "N=2 NM=2", "LEVEL LABELS:", "KIN", "WORK")
  expect_edges(read_text(c(top, "DATA:", "0 1", "1 0", "0 1", "1 0")), "1 2 KIN", "1 2 WORK")
  lines <- c(top, "FORMAT = EDGELIST1", "DATA:", "1 2", "!", "2 1")
  expect_edges(read_text(lines), "1 2 KIN", "2 1 WORK", directed = TRUE)
})
