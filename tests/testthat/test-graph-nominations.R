survey_arcs <- paste(rep(1:6, c(3, 2, 1, 3, 2, 1)), c(2, 3, 4, 1, 3, 4, 1, 2, 5, 4, 1, 5))

test_that("numbered columns of nominations are read, however their gaps are written", {
  path <- input_file("nominations.csv")
  expect_identical(signalled(g <- read_decorated_graph(path, directed = "keep")), "")
  expect_edges(g, survey_arcs, directed = TRUE)
  expect_same_graph(read_input("nominations.csv", format = "adjlist", directed = "keep"), g)
  expect_same_graph(read_text(sub(",+$", "", readLines(path)), directed = "keep"), g)
  survey <- utils::read.csv(path)
  for (gap in c(NA, 0, -9, 99)) {
    table <- cbind(sex = c(0, 1), replace(survey, is.na(survey), gap), age = 12:17)
    expect_match(signalled(h <- decorated_graph(table, directed = "keep")), "\"sex\", \"age\"")
    expect_same_graph(h, g)
    file <- withr::local_tempfile()
    utils::write.csv(table, file, row.names = FALSE)
    expect_same_graph(suppressMessages(read_decorated_graph(file, directed = "keep")), g)
  }
})

test_that("series are layers, and those who name no one or have no row are nodes", {
  lines <- c(
    "pupil,Friend 1,Friend 2,help_1,help_2", "Ann,Bo,Cy,Bo,", "Bo,Ann,,Cy,Zed", "Cy,Bo,,,", "Di,,,,"
  )
  expect_match(signalled(g <- read_text(lines)), "no row for the named node \"Zed\"")
  expect_identical(g$nodes$name, c("Ann", "Bo", "Cy", "Di", "Zed"))
  expect_edges(
    g, paste(c("Ann Bo", "Ann Cy", "Bo Cy"), "Friend"),
    paste(c("Ann Bo", "Bo Cy", "Bo Zed"), "help")
  )
  clubs <- data.frame(who = c("a", "b", "c"), first = c("x", "y", NA), second = c("y", NA, NA))
  g <- decorated_graph(clubs, to = 2:3, bipartite = TRUE)
  expect_edges(g, "a x", "a y", "b y")
  expect_identical(sizes_of_sides(g), c(3, 2))
})

test_that("other columns of nodes are asked about, and ratings are no nominations", {
  survey <- utils::read.csv(input_file("nominations.csv"))
  names(survey) <- c("id", "best", "second", "third")
  g <- follow_advice(decorated_graph(survey, directed = "keep"))[[1]]
  expect_edges(g, survey_arcs, directed = TRUE)
  path <- local_text(readLines(input_file("nominations.csv"))[-1])
  expect_same_graph(follow_advice(read_decorated_graph(path, directed = "keep"))[[1]], g)
  waves <- data.frame(id = 1:3, pal1 = c(2, 3, 4, 4, 1, 2), pal2 = c(3, 1, 2, 2, 4, 1))
  expect_length(edge_text(follow_advice(decorated_graph(waves, directed = "keep"))[[1]]), 9)
  ratings <- data.frame(id = 1:6, q1 = c(2, 2, 3, 4, 5, 1), q2 = c(2, 2, 3, 1, 5, 1), q3 = 3)
  expect_null(guess_nominations(ratings, NULL))
  edges <- data.frame(id = 1:6, person1 = c(1, 1, 2, 2, 3, 4), person2 = c(2, 3, 3, 4, 4, 5))
  expect_same_graph(suppressMessages(decorated_graph(edges)), decorated_graph(edges[-1]))
})
