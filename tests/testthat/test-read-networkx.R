test_that("dictionaries give weights, layers and labels", {
  lines <- c("1 2 {'kind': 'a, b', 'weight': np.float64(0.5)}", "2 3 {}", "3 4 {'weight': 2e-1}")
  expect_edges(read_text(lines), "1 2 0.5", "2 3 1", "3 4 0.2")
  lines <- c("a b,c,{'layer': 'x', 'w': 1}", "c,d,{'w': 2, 'layer': \"y's\"}")
  expect_edges(read_text(lines), "a b c x", "c d y's")
  expect_edges(read_text(lines, weight = "w", layer = FALSE), "a b c 1", "c d 2")
})

test_that("lists of neighbours keep the nodes that have none", {
  lines <- c("1 2 3", "2 3", "3", "10")
  for (g in list(read_text(lines, fileext = ".adjlist"), read_text(lines, format = "adjlist"))) {
    expect_edges(g, "1 2", "1 3", "2 3")
    expect_identical(g$nodes$name, c("1", "2", "3", "10"))
  }
  expect_refusal(read_text(lines), "format = \"adjlist\"")
  expect_edges(read_text(c("a: b, c", "b:"), format = "adjlist"), "a b", "a c")
})
