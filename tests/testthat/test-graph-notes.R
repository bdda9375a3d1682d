test_that("what a graph leaves out is named in one message, and clean input is quiet", {
  edges <- data.frame(from = c("a", "b", "c", "c"), to = c("b", "c", "d", "c"))
  wide <- cbind(edges, weight = 1:4, `{a}` = "x", b = 5:8, c = 1, d = 2, e = 3, f = 4, g = 5)
  said <- signalled(g <- decorated_graph(wide))
  expect_match(said, '"{a}", "b", "c", "d", "e", "f", "g". Dropped 1 loop', fixed = TRUE)
  expect_length(g$notes, 2)
  expect_match(signalled(fit_graphon(cbind(edges, day = 4:1), k = 1)), "\"day\"")
  latin <- data.frame(p = c("a", "b", "c"), q = "d", town = c("Li\xe8ge", "Gent", "Spa"))
  expect_match(signalled(decorated_graph(latin)), "town")
  clean <- cbind(X = 1:3, edges[1:3, ], Label = "", weight = 2:4)
  expect_identical(signalled(decorated_graph(clean)), "")
  expect_identical(signalled(decorated_graph(clean, weight = FALSE)), "")
  expect_match(signalled(decorated_graph(cbind(edges, label = c("x", "", "y", "x")))), "1 row with")
})

test_that("a diagonal is named unless it has one value", {
  x <- matrix(0.5, 3, 3) + diag(3)
  expect_identical(signalled(decorated_graph(x)), "")
  x[2, 2] <- 7
  for (form in list(x, Matrix::Matrix(x, sparse = TRUE), array(c(0 * x, x), c(3, 3, 2)))) {
    expect_match(signalled(decorated_graph(form, "weighted")), "diagonal")
  }
  expect_match(signalled(read_text(c(",a,b", "a,3,1", "b,1,4"))), "diagonal")
})

test_that("ends that share no name draw the offer of two modes", {
  path <- input_file("twokinds.csv")
  expect_match(signalled(read_decorated_graph(path)), "bipartite = TRUE")
  expect_match(signalled(decorated_graph(utils::read.csv(path))), "bipartite = TRUE")
  expect_identical(sizes_of_sides(read_input("twokinds.csv", bipartite = TRUE)), c(8, 9))
  expect_identical(signalled(read_decorated_graph(path, bipartite = FALSE)), "")
  expect_identical(signalled(decorated_graph(data.frame(from = 0, to = 1:9))), "")
})

test_that("SPSS's missing codes are unobserved", {
  skip_if_not_installed("haven")
  survey <- haven::read_sav(input_file("usermissing.sav"), user_na = TRUE)
  g <- decorated_graph(survey)
  expect_equal(as.matrix(g)[cbind(c(1, 1, 2, 3), c(2, 3, 3, 4))], c(1.5, 2, NA, 3))
  survey$weight <- haven::labelled_spss(c(1.5, 2, -8, 3), na_range = c(-9, -1))
  age <- haven::labelled_spss(c(30, 999, 41, 52), na_values = 999)
  ranged <- decorated_graph(survey, nodes = list2DF(list(id = 1:4, age = age)))
  expect_same_graph(ranged, g)
  expect_identical(as.vector(unclass(ranged$nodes$age)), c(30, NA, 41, 52))
})

test_that("an object from a newer igraph is read from its fields", {
  skip_if_not_installed("igraph")
  g <- decorated_graph(readRDS(input_file("igraph-2.rds")))
  expect_edges(g, "a b 2.5", "b c 1", "c a 4", directed = TRUE)
  expect_identical(g$nodes, data.frame(name = c("a", "b", "c", "d"), age = c(5, 6, 7, 8)))
})
