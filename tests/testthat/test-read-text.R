accented <- c("from,to", "Jos\u00e9,Zo\u00eb", "Zo\u00eb,\u0160ime")

test_that("encodings and line endings do not change the graph", {
  g <- read_text(accented)
  expect_identical(g$nodes$name, c("Jos\u00e9", "Zo\u00eb", "\u0160ime"))
  marked <- c(paste0("\ufeff", accented[1]), accented[-1])
  for (encoding in c("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
    expect_same_graph(read_text(text_bytes(marked, encoding, "\r\n")), g)
  }
  for (encoding in c("UTF-16LE", "UTF-16BE", "windows-1252")) {
    expect_same_graph(read_text(text_bytes(accented, encoding, "\r")), g)
  }
  expect_same_graph(read_text(sub("\u00e9", "e\u0301", accented)), g)
  expect_same_graph(withr::with_locale(c(LC_CTYPE = "C"), read_text(accented)), g)
})

test_that("another code page must be named", {
  ivan <- "\u0418\u0432\u0430\u043d"
  bytes <- text_bytes(c("from,to", paste0(ivan, ",a")), "windows-1251")
  expect_refusal(read_text(bytes), "encoding")
  expect_identical(read_text(bytes, encoding = "windows-1251")$nodes$name[2], ivan)
})

test_that("compressed files are read, and refused when cut short", {
  lines <- c("from,to", paste(1:2000, 2:2001, sep = ","))
  path <- withr::local_tempfile()
  for (compress in list(bzfile, xzfile, gzfile)) {
    withr::with_connection(list(con = compress(path, "wb")), writeLines(lines, con))
    expect_identical(read_decorated_graph(path)$n, 2001L)
    expect_refusal(read_text(readBin(path, "raw", file.size(path) / 2)), "cut short|no data")
  }
})

test_that("files that hold no table are refused", {
  expect_refusal(read_text(raw()), "no data")
  expect_refusal(read_text(c("", ",,")), "no data")
  expect_refusal(read_text(as.raw(1:255)), "not text")
  expect_refusal(read_text(c("digraph {", "a -> b", "}")), "DOT")
  expect_refusal(read_text(c("<?xml version='1.0'?>", "<html>")), "XML")
  withr::local_options(decographon.memory = 100)
  expect_error(read_text(accented), class = "decographon_error_limit")
})
