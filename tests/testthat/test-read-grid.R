test_that("a table is found however it is laid out", {
  g <- decorated_graph(data.frame(from = c("a", "b"), to = c("b", "c"), weight = c(1.5, 2)))
  layouts <- list(
    c("Calls, May 2024", "Exported on:,Monday", "", " FROM , To ,Weight", ",,", "a,b,1.5", "b,c,2"),
    c("Calls;;", "from;to;weight;", "a;b;1,5;", "b;c;2;", ";;;"),
    c("sep=|", "from|to|weight", "a|b|1.5", "b|c|2"),
    c(",,,", ",from,to,weight", ",a,b,1.5", ",b,c,2"),
    c("# A network", "# Source\tTarget\tWeight", "a\tb\t1.5", "#remark", "b\tc\t2"),
    c("% sym", "a   b 1.5", "  b\tc  2  "),
    c("a b 1,5", "b c 2,0"),
    c("from, to, weight", "\"a\", \"b\", \"1,5\"", "from,to,weight", "b\u00a0,c,2"),
    c("My calls", "a,b,1.5", "b,c,2")
  )
  for (lines in layouts) {
    expect_same_graph(read_text(lines), g)
  }
  expect_same_graph(read_text(c("x:y:z:w", "a:b:1.5", "b:c:2"), sep = ":", skip = 1), g)
})

test_that("quotation marks inside a name do not swallow lines", {
  g <- read_text(c("from,to", "5\" disk,a", "3\" disk,b", "\"two", "lines\",=\"007\""))
  expect_setequal(g$nodes$name, c("5\" disk", "3\" disk", "a", "b", "two\nlines", "007"))
  expect_refusal(read_text(c("from,to", "", "\"a,b", "c,d")), "Line 3 opens a quotation")
})

test_that("a row with the wrong number of fields is refused with its line", {
  expect_refusal(read_text(c("from,to", "a,b", "", "Lee, Cy,b")), "Line 4 has 3 fields")
  expect_refusal(read_text(c("from,to,weight", "a,b,1,5", "b,c,2,5")), "Line 2 has 4 fields")
  expect_refusal(read_text(c("1 2 3", "2 3 1", "3 4")), "Line 3 has 2 fields")
  expect_refusal(read_text(c("from,to,weight", "a,b,1", "Total,,1")), "line 3")
})
