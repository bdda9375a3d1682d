test_that("times and classes in a contact list are passed over", {
  withr::local_seed(1)
  contacts <- random_contacts(150, 20, 1100)
  g <- decorated_graph(contacts[2:3])
  class <- function(id) c("NUR", "MED", "PAT")[id %% 3 + 1]
  tables <- list(
    contacts, cbind(contacts, class(contacts$a), class(contacts$b)),
    cbind(contacts[2:3], contacts$time + 1.2e9), cbind(contacts[2:3], 1, contacts$time + 1.2e9)
  )
  for (table in tables) {
    expect_same_graph(read_text(table_lines(table, "\t")), g)
  }
  path <- local_text(table_lines(contacts[c(2, 3, 1)]))
  expect_same_graph(follow_advice(read_decorated_graph(path))[[2]], g)
})

test_that("a leading layer is found, or asked about", {
  withr::local_seed(2)
  edges <- cbind(layer = rep(1:3, each = 30), random_contacts(90, 30)[2:3])
  g <- decorated_graph(edges)
  expect_same_graph(read_text(table_lines(cbind(edges, 1))), g)
  path <- local_text(table_lines(edges))
  graphs <- follow_advice(read_decorated_graph(path))
  expect_same_graph(graphs[[1]], g)
  expect_same_graph(graphs[[2]], decorated_graph(edges[2:3]))
  path <- input_file("layernames.edges")
  texts <- lapply(Filter(length, follow_advice(read_decorated_graph(path))), edge_text)
  expect_true(list(c("1 2 1", "1 3 2", "2 3 1", "3 4 2")) %in% texts)
})

test_that("a line of counts is no edge, and brings the nodes that have none", {
  edges <- c("1 2", "2 3", "3 4", "1 4", "1 3", "2 4", "4 5")
  for (counts in c("5 7", "7 5", "5 5 7")) {
    expect_same_graph(read_text(c(counts, edges)), read_text(edges))
  }
  expect_identical(read_text(c("9 7", edges))$nodes$name, as.character(1:9))
  expect_identical(read_text(c("9 7", paste(edges, 0.5)))$n, 9L)
  expect_identical(sizes_of_sides(read_text(c("4 6 7", edges))), c(4, 6))
  expect_length(edge_text(read_text(c("5 7", edges), header = FALSE)), 8)
  expect_edges(read_text(c("5 2", "a b", "b c")), "a b", "b c")
  expect_refusal(read_text(c("5 5 9", edges)), "Line 2 has 2 fields")
  path <- local_text(c("3 2", "1 2", "1 3"))
  expect_identical(lengths(lapply(follow_advice(read_decorated_graph(path)), edge_text)), 2:3)
})

test_that("a row that starts with # is a comment or a hashtag", {
  expect_length(edge_text(read_text(c("from,to", "#r,#c", "#c,ann", "ann,#r"))), 3)
  path <- local_text(c("from,to", "ann,bo", "#ann,cy", "bo,cy"))
  graphs <- follow_advice(read_decorated_graph(path))
  expect_edges(graphs[[1]], "ann bo", "bo cy")
  expect_edges(graphs[[2]], "ann bo", "bo cy", "#ann cy")
  expect_refusal(read_text(c("from,to", "1,2", "#N/A,3")), "line 3")
})
