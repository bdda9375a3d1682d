test_that("a matrix is read with or without its names, whole or as a triangle", {
  x <- rbind(a = c(a = 0, b = 1, c = 2), b = c(1, 0, 0), c = c(2, 0, 0))
  layouts <- list(
    c("name,A,B,C", "a,0,1,2", "b,1,0,0", "c,2,0,0"),
    c("a b c", "0 1 2", "1 0 0", "2 0 0"),
    c("a,0,1,2", "b,1,0,0", "c,2,0,0"),
    c(",c,b,a", "a,2,1,", "b,,,1", "c,,,2"),
    c(",a,b,c", "a,-,,", "b,1,-,", "c,2,0,-"),
    c("\ta\tb\tc", "a\t0", "b\t1\t0", "c\t2\t0\t0")
  )
  for (lines in layouts) {
    expect_identical(as.matrix(read_text(lines)), x)
  }
  expect_same_graph(read_text(c("0 1 2", "1 0 0", "2 0 0")), decorated_graph(unname(x)))
})

test_that("empty cells beside zeros are unobserved, and words are labels", {
  g <- read_text(c(",a,b,c", "a,0,,1", "b,,0,0", "c,1,0,0"))
  expect_identical(as.matrix(g)["a", ], c(a = 0, b = NA, c = 1))
  g <- read_text(c(",a,b,c", "a,,foe,NA", "b,foe,,", "c,NA,,"))
  expect_identical(as.matrix(g)["a", ], c(a = "none", b = "foe", c = NA))
})

test_that("a broken matrix is not taken for a list of edges", {
  expect_refusal(read_text(c(",a,b,c", "a,0,1,0", "b,1,0,1")), "not a square|same nodes")
  expect_refusal(read_text(c(",a,b,c", "a,0,1,x", "b,1,0,1", "c,0,1,0")), "Line 2 has \"x\"")
  expect_refusal(read_text(rep("0,1,0", 5), format = "matrix"), "square")
  expect_identical(read_text(c("1 2 5", "2 3 6", "3 4 7"))$n, 4L)
})

test_that("an incidence table is found whatever its shape and corner", {
  x <- rbind(a = c(x = 1, y = 0, z = 2), b = c(0, 3, 0), c = c(0, 1, 0), d = c(4, 0, 0))
  path <- withr::local_tempfile()
  for (table in list(x, x[1:3, ], t(x), x[, 1:2])) {
    for (write in list(utils::write.csv, utils::write.table)) {
      write(table, path)
      expect_equal(as.matrix(read_decorated_graph(path)), table)
    }
  }
  expect_equal(as.matrix(read_text(c("plant;x;y;z", "a;1;;2", "b;;3;", "c;;1;", "d;4;;"))), x)
  path <- local_text(c("user,item,stars", "a,1,5", "b,2,3", "c,1,4"))
  graphs <- follow_advice(read_decorated_graph(path))
  expect_identical(lapply(graphs, sizes_of_sides), list(c(3, 2), 5))
  years <- read_text(c("plant,2001,2002", "a,0,3", "b,0,1", "c,2,0"))
  expect_edges(years, "a 2002 3", "b 2002 1", "c 2001 2")
  expect_refusal(read_text(c(",x,y,Total", "a,1,0,1", "b,1,1,2")), "totals")
})

test_that("an incidence table with its names in a later column is no list of edges", {
  path <- withr::local_tempfile(fileext = ".csv")
  writeLines(c("bee,fly,moth,plant", "2,0,1,A", "0,3,0,B", "1,1,0,C", "0,4,2,D", "5,0,0,E"), path)
  expect_refusal(read_decorated_graph(path), "format = \"incidence\"")
  g <- read_decorated_graph(path, format = "incidence")
  expect_equal(as.matrix(g)["D", ], c(bee = 0, fly = 4, moth = 2))
})
