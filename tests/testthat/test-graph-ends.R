test_that("the ends are the columns that share their values", {
  withr::local_seed(1)
  for (offset in c(0, 1000)) {
    contacts <- random_contacts(200, 25, offset)
    g <- decorated_graph(contacts[2:3])
    leads <- list(contacts$time, rep(2001:2004, 50), rep(1:2, 100), 1:200, contacts$time / 7, "x")
    for (lead in leads) {
      table <- data.frame(V1 = lead, V2 = contacts$a, V3 = contacts$b)
      expect_same_graph(suppressMessages(decorated_graph(table)), g)
    }
  }
  triples <- data.frame(
    s = c("a", "b", "c"), p = c("likes", "knows", "likes"), o = c("b", "c", "a")
  )
  g <- suppressMessages(decorated_graph(triples))
  expect_edges(g, "a b", "a c", "b c")
  expect_match(g$notes, "ends of the edges from columns \"s\", \"o\"", all = FALSE)
  expect_same_graph(decorated_graph(triples, from = "s"), g)
})

test_that("weights and attributes that look like ids do not displace the ends", {
  withr::local_seed(2)
  for (n in rep(c(12, 40, 150), each = 2)) {
    edges <- unique(random_contacts(3 * n, n)[2:3])
    g <- decorated_graph(edges)
    group <- sample(c("f", "m"), n, TRUE)
    tables <- list(
      cbind(edges, c = stats::rpois(nrow(edges), 3) + 1),
      cbind(edges, c = sample.int(n, nrow(edges), TRUE)),
      cbind(edges, c = group[edges$a], d = group[edges$b])
    )
    for (table in tables) {
      expect_same_graph(suppressMessages(decorated_graph(table)), g)
    }
  }
})

test_that("a doubt is an error whose calls read the table each way", {
  table <- data.frame(p = c(20, 40, 40, 60), q = c(7, 7, 9, 8), r = c(8, 9, 6, 9))
  graphs <- follow_advice(decorated_graph(table, storage = "sparse"))
  expect_edges(graphs[[1]], "7 8", "7 9", "6 9", "8 9")
  expect_edges(graphs[[2]], "7 20", "7 40", "9 40", "8 60")
  expect_same_graph(follow_advice(fit_graphon(table, k = 2))[[1]], graphs[[1]])
  x <- table
  expect_same_graph(follow_advice(do.call(decorated_graph, list(x)))[[1]], graphs[[1]])
  names(table) <- c("p", "person_a", "person_b")
  expect_same_graph(suppressMessages(decorated_graph(table)), graphs[[1]])
  names(table) <- c("{p}", "q q", "\"r")
  expect_same_graph(follow_advice(decorated_graph(table))[[1]], graphs[[1]])
})

test_that("in two-mode data a leading site or year is asked about", {
  visits <- data.frame(
    site = "s", plant = c("a", "a", "b", "c", "c"), bee = c("x", "y", "x", "y", "z")
  )
  g <- follow_advice(decorated_graph(visits, bipartite = TRUE))[[1]]
  expect_edges(g, "a x", "a y", "b x", "c y", "c z")
  expect_same_graph(suppressMessages(decorated_graph(visits[c(2, 3, 1)], bipartite = TRUE)), g)
  names(visits)[1] <- "year"
  expect_same_graph(suppressMessages(decorated_graph(visits, bipartite = TRUE)), g)
})

test_that("an oblong table of numbers is two-mode only if the user says so", {
  withr::local_seed(3)
  x <- matrix(stats::rpois(70, 0.7), 10)
  table <- as.data.frame(x)
  expect_equal(unname(as.matrix(follow_advice(decorated_graph(table))[[1]])), x)
  path <- local_text(table_lines(table))
  expect_equal(unname(as.matrix(follow_advice(read_decorated_graph(path))[[1]])), x)
  expect_equal(unname(as.matrix(read_decorated_graph(path, bipartite = TRUE))), x)
})
