test_that("the real networks give their published counts", {
  blogs <- read_decorated_graph(data_file("polblogs", "polblogs.txt"))
  expect_equal(summary(blogs)[c("nodes", "edges")], list(nodes = 1224, edges = 16715))
  expect_identical(blogs$notes, "Dropped 3 loops.")
  aucs <- summary(read_decorated_graph(data_file("aucs", "aucs.mpx")))
  expect_equal(aucs$nodes, 61)
  expect_equal(aucs$layers$pairs, c(21, 124, 88, 193, 194))
  episodes <- data_file("starwars", sprintf("StarWars_episode%d.edges", 1:6))
  layout <- data_file("starwars", "StarWars_layout.txt")
  expect_message(films <- read_decorated_graph(episodes, nodes = layout), "binarised")
  expect_equal(c(films$n, length(unique(unlist(as.data.frame(films)[1:2])))), c(92, 91))
  expect_identical(films$nodes$name[1], "R2_D2")
})

test_that("what R writes is read back", {
  withr::local_seed(1)
  path <- withr::local_tempfile()
  writers <- list(
    utils::write.csv, utils::write.csv2, utils::write.table,
    function(x, file) utils::write.table(x, file, sep = "\t", qmethod = "double", row.names = FALSE)
  )
  names <- c("007", "7", "Lee, Cy", "NA", "O'Neil; Jo", "a \"b\" c", "c\\d", "#tag")
  x <- random_adjacency(8, draw_from(c(-0.5, 1250.75, 3), 0.8), 0.1)
  dimnames(x) <- list(names, names)
  for (write in writers) {
    for (table in list(x, edges_of(x))) {
      write(table, path)
      expect_same_graph(read_decorated_graph(path, nodes = names), decorated_graph(x))
    }
  }
})

test_that("a mangled file gives a graph or a clear error", {
  withr::local_seed(2)
  samples <- list(
    c("Title", "from,to,weight", "a,b,1.5", "\"c, d\",a,2", "b,e,NA"),
    c(";a;b;c", "a;0;1,5;0", "b;1,5;0;2", "c;0;2;0"),
    c("# from to", "1 2", "2 3", "3 1"),
    c("1 1 2 1 1", "2 2 3 2 1", "1 1 1 2 1"),
    c("% bip positive", "% 2 2 2", "1 1 2", "2 2 1"),
    c("%%MatrixMarket matrix coordinate real general", "3 3 2", "1 2 1", "2 3 1"),
    c("%%MatrixMarket matrix array real symmetric", "2 2", "0", "1", "0"),
    c(
      "*Vertices 3 1", "1 \"a\"", "*Arcs :1 \"x\"", "1 2 1", "*Edgeslist :2", "1 3", "*Matrix",
      "1 0"
    ),
    c("dl n=2 nm=2", "labels:", "a,b", "data:", "0 1 1 0", "0 0 1 0"),
    c("dl nr=2 nc=2 format=edgelist2 labels embedded", "data:", "a x 2", "b y"),
    c("a b {'weight': 2}", "b c {}"),
    c(",x,y,z", "a,1,0,2", "b,0,1,0"),
    c("3 2", "20 1 2", "40 2 3"),
    c(
      "#TYPE multiplex", "#LAYERS", "x,DIRECTED", "#ACTOR ATTRIBUTES", "age,NUMERIC", "#ACTORS",
      "a,1", "b,2", "#EDGES", "a,b,x", "b,a,x"
    )
  )
  noise <- c(charToRaw("\"\",,;;\t  \n\n\r#%-.01ae\\{}"), as.raw(c(0, 0xc3, 0xe9, 0xff)))
  path <- withr::local_tempfile()
  rounds <- as.integer(Sys.getenv("DECOGRAPHON_FUZZ", "140"))
  outcomes <- vapply(seq_len(rounds), function(round) {
    bytes <- text_bytes(samples[[round %% length(samples) + 1]])
    for (edit in seq_len(sample.int(4, 1))) {
      at <- sample.int(length(bytes) + 1, 1) - 1
      rest <- bytes[seq_along(bytes) > at + sample(c(0, 1, 4, 30), 1)]
      bytes <- c(bytes[seq_len(at)], sample(noise, sample(0:2, 1)), rest)
    }
    writeBin(bytes, path)
    tryCatch(
      class(check_graph(suppressMessages(read_decorated_graph(path)))),
      decographon_error_damaged = function(error) "damaged",
      decographon_error = function(error) "refused",
      condition = function(other) paste(conditionMessage(other), toString(bytes))
    )
  }, "")
  expect_identical(sort(unique(outcomes)), c("decorated_graph", "refused"))
})

test_that("names that look alike are pointed out", {
  expect_message(g <- read_text(c("from,to", "ann,bo", "Ann,cy")), "look alike")
  expect_identical(g$n, 4L)
})

test_that("bad paths and options are refused", {
  expect_refusal(read_decorated_graph(tempfile()), "no such file")
  expect_refusal(read_decorated_graph(tempdir()), "no such file")
  expect_refusal(read_decorated_graph(1), "path of a file")
  expect_refusal(read_text("1,2", sep = ",,"), "sep")
  expect_refusal(read_text("1,2", encoding = "Klingon"), "encoding")
  expect_refusal(read_text("1,2", sheet = 1), "workbooks")
})
