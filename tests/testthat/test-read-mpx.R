test_that("an mpx file gives its actors, attributes and layers", {
  lines <- c(
    "#VERSION", "3.0", "#TYPE", "multiplex", "-- a comment", "#LAYERS", "work,UNDIRECTED",
    "advice,DIRECTED", "empty,UNDIRECTED", "#ACTOR ATTRIBUTES", "age,NUMERIC", "#ACTORS", "bo,30",
    "ann,NA", "#VERTICES", "di,work", "#EDGE ATTRIBUTES", "work,since,NUMERIC", "#EDGES",
    "ann,bo,work,2001", "bo,cy,advice"
  )
  expect_refusal(read_text(lines, directed = "error"), "symmetric.*advice")
  g <- read_text(lines, directed = "either")
  expect_equal(g$nodes, data.frame(name = c("bo", "ann", "di", "cy"), age = c(30, NA, NA, NA)))
  expect_equal(summary(g)$layers$layer, c("work", "advice", "empty"))
  expect_equal(summary(g)$layers$pairs, c(1, 1, 0))
  expect_equal(summary(read_text(lines, directed = "both"))$layers$pairs, c(1, 0, 0))
})

test_that("edges need no heading, and may be multilayer", {
  g <- read_text(c("a,b,x", "b,c,y"), fileext = ".mpx")
  expect_identical(unname(as.matrix(g)["b", ]), c("x", "none", "y"))
  expect_same_graph(read_text(c("#TYPE multilayer", "#EDGES", "a,x,b,x", "b,y,c,y", "a,x,a,y")), g)
})

test_that("a broken mpx file is refused with its line", {
  expect_refusal(read_text(c("#EDGES", "a,b,x", "a,c")), "Line 3 needs 3 fields")
  expect_refusal(read_text(c("#EDGES", "a,b,x", "#EDGSE", "a,c,x")), "unknown section")
})

test_that("an edge's own attributes come before those of all layers", {
  lines <- c(
    "#EDGE ATTRIBUTES", "work,since,NUMERIC", "weight,NUMERIC", "#ACTORS", "#rstats", "#edges,,",
    "#EDGES", "a,b,work,2001,0.5", "b,c,lunch,3"
  )
  expect_edges(read_text(lines, type = "weighted"), "a b work 0.5", "b c lunch 3")
  expect_identical(read_text(lines)$nodes$name, c("#rstats", "a", "b", "c"))
  expect_refusal(read_text(lines, weight = "age"), "since")
  expect_refusal(read_text(c("#EDGES", "a;b;x")), "Commas")
  expect_edges(read_text(c("#EDGES", "a;b;x"), sep = ";"), "a b x")
})
