test_that("Matrix Market files agree with the Matrix package", {
  withr::local_seed(1)
  path <- withr::local_tempfile()
  oblong <- Matrix::rsparsematrix(7, 4, 0.4)
  square <- Matrix::rsparsematrix(6, 6, 0.4)
  Matrix::diag(square) <- 0
  both <- square + Matrix::t(square)
  for (x in list(oblong, square, both, Matrix::forceSymmetric(both))) {
    Matrix::writeMM(x, path)
    g <- read_decorated_graph(path)
    expect_equal(unname(as.matrix(g)), as.matrix(Matrix::readMM(path)), ignore_attr = TRUE)
    expect_identical(!is.null(g$store$mirror), identical(x, square))
  }
  banner <- function(kind) paste("%%MatrixMarket matrix", kind)
  expect_edges(
    read_text(c(banner("array real symmetric"), "3 3", 0, 1.5, 0, 0, 2, 0)), "1 2 1.5", "2 3 2"
  )
  expect_edges(
    read_text(c(banner("array real general"), "2 3", 1, 0, 0, 1, 1, 0)), "1 1", "2 2", "1 3"
  )
  skew <- read_text(c(banner("coordinate real skew-symmetric"), "%note", "2 2 1", "2 1 0.5"))
  expect_edges(skew, "2 1 0.5", "1 2 -0.5", directed = TRUE)
  pattern <- banner("coordinate pattern symmetric")
  expect_refusal(read_text(c(pattern, "3 3 2", "2 1")), "declares 2 entries")
  expect_refusal(read_text(c(pattern, "3 3 2", "2 1", "4 1")), "Line 4")
  expect_refusal(read_text(pattern), "size")
})

test_that("KONECT files keep direction, multiplicity and nodes without an edge", {
  g <- read_text(c("% asym unweighted", "% 2 4 4", "1\t2", "3\t2"))
  expect_edges(g, "1 2", "3 2", directed = TRUE)
  expect_identical(g$n, 4L)
  expect_edges(read_text(c("% asym unweighted", "1 2", "3 2"), directed = "either"), "1 2", "2 3")
  expect_edges(read_text(c("% sym positive", "1 2 2 77", "1 2 3 78", "2 3 1 79")), "1 2 5", "2 3 1")
  expect_edges(read_text(c("% sym dynamic", "1 2 +1 5", "2 3 +1 6", "1 2 -1 7")), "2 3")
  expect_edges(read_text(c("% sym positive", "1 2", "2 3 4")), "1 2 1", "2 3 4")
  rated <- read_text(c("%bip multiweighted", "% 3 2 3", "1 1 4 10", "1 1 5 11", "2 1 1 12"))
  expect_edges(rated, "1 1 4.5", "2 1 1")
  expect_identical(sizes_of_sides(rated), c(2, 3))
})

test_that("SNAP files are directed when they say so and are", {
  top <- function(kind) {
    c(paste("#", kind, "graph: x.txt"), "# Nodes: 3 Edges: 2", "# FromNodeId\tToNodeId")
  }
  expect_edges(read_text(c(top("Directed"), "0\t1", "2\t1")), "0 1", "2 1", directed = TRUE)
  expect_edges(read_text(c(top("Undirected"), "0\t1", "2\t1")), "0 1", "1 2")
  signed <- c("# Undirected graph", "# FromNodeId\tToNodeId\tSign", "0\t1\t-1", "1\t2\t1")
  expect_edges(read_text(signed), "0 1 -1", "1 2 1")
  mutual <- read_text(c(top("Directed"), "0\t1", "1\t0"))
  expect_edges(mutual, "0 1")
  expect_identical(mutual$n, 3L)
  expect_edges(read_text(c("7,1,4,1289241911.7", "1,3,-2,1289241941.5")), "1 7 4", "1 3 -2")
})

test_that("archives give their network and its names", {
  withr::local_dir(withr::local_tempdir())
  dir.create("net")
  writeLines(c("% bip unweighted", "% 3 2 3", "1 1", "1 3", "2 2"), "net/out.net")
  writeLines(c("Ann Lee", "Bo"), "net/ent.net.person.name")
  writeLines(c("x", "y", "z"), "net/ent.net.club.name")
  writeLines("About", "net/README.net")
  utils::tar("net.tar.bz2", "net", "bzip2", tar = "internal")
  expect_edges(read_decorated_graph("net.tar.bz2"), "Ann Lee x", "Ann Lee z", "Bo y")
  skip_if(Sys.which("zip") == "", "zip is not installed")
  writeLines(c("# source, target, weight", "0,1,2.5", "1,2,1"), "edges.csv")
  writeLines(c(
    "# index, name, _pos", "0,2,\"array([1., 2.])\"", "1,\"a \\\"b\\\"\",x", "2,0,x", "3,1,x"
  ), "nodes.csv")
  writeLines("# prop_name, value", "gprops.csv")
  utils::zip("net.csv.zip", c("edges.csv", "nodes.csv", "gprops.csv"), "-q", zip = "zip")
  g <- read_decorated_graph("net.csv.zip")
  expect_edges(g, "2 a \"b\" 2.5", "a \"b\" 0 1")
  expect_identical(g$n, 4L)
  utils::zip("two.zip", c("nodes.csv", "gprops.csv"), "-q", zip = "zip")
  expect_refusal(read_decorated_graph("two.zip"), "2 files")
})
