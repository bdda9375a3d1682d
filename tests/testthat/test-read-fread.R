# Lines enough for a file to be longer than its top, which is when fread() is tried.
long_lines <- function(format) {
  from <- 100000 + seq_len(file_top$bytes / 12)
  sprintf(format, from, from + 7)
}

quick_table <- function(path, ...) {
  edge_table(open_input(path, reading_options(...)))
}

test_that("a long table is read by fread(), and gives what its text says", {
  skip_if_not_installed("data.table")
  lines <- long_lines("%d,%d")
  path <- local_text(c("A title", "from,to", lines))
  table <- quick_table(path)
  expect_identical(table$columns$to, 100007L + seq_along(lines))
  expect_equal(range(table$line), c(3, length(lines) + 2))
  lines <- c("% asym posweighted", long_lines("%d %d\t0.5"), "1 2\t1e-3")
  path <- withr::local_tempfile(fileext = ".gz")
  withr::with_connection(list(con = gzfile(path, "wb")), writeLines(lines, con))
  expect_type(quick_table(path, sep = " ")$columns[[3]], "double")
  expect_identical(as.data.frame(read_decorated_graph(path))$weight[1:2], c(0.001, 0.5))
})

test_that("a long survey is read whole", {
  id <- 100000 + seq_len(file_top$bytes / 12)
  second <- replace(id[c(3:length(id), 1:2)], c(TRUE, FALSE), "")
  g <- read_text(c("id,pal1,pal2", paste(id, c(id[-1], id[1]), second, sep = ",")))
  expect_identical(nrow(as.data.frame(g)), length(id) + sum(second != ""))
})

test_that("what stands far down a long table is read as it would be at the top", {
  lines <- long_lines("%d,%d,1")
  ending <- function(...) suppressMessages(read_text(c("from,to,weight", lines, ...)))
  cases <- list(
    c("007,7,2"), c("1.10,1.1,2"), c("NA,7,2"), c("9007199254740993,9007199254740992,2"),
    c("+5,5,2"),
    c("\"a \"\"b\"\"\",c,2"), c("# remark", "", "1,2,NA"), c("#3,7,1", "from,to,weight", "1,2,2")
  )
  for (rows in cases) {
    short <- edge_text(suppressMessages(read_text(c("from,to,weight", lines[1], rows))))
    long <- edge_text(ending(rows))
    expect_true(all(short %in% long))
    expect_length(long, length(lines) + length(short) - 1)
  }
  expect_refusal(ending("1,2,x"), paste("Line", length(lines) + 2, "has \"x\""))
  expect_refusal(ending("1,2"), paste("Line", length(lines) + 2, "has 2 fields"))
})
