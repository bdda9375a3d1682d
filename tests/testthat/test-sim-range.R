test_that("a function's range holds its values, and closes in on them", {
  withr::local_seed(1)
  table <- matrix(runif(169), 13)
  degree <- runif(500)
  group <- function(at, cuts = c(0.2, 0.7)) findInterval(at, cuts) + 1
  laws <- list(first = function(u, v) plogis(u - 3 * v))
  functions <- list(
    function(x, y) (x - y)^2 - (x - 0.4)^3 + 2^x / (y + 0.1)^0.6 + (x - 2)^-1,
    function(x, y) abs(sin(9 * x) * cos(7 * y)) + sinpi(3 * x) - cospi(5 * y) * sqrt(abs(x - y)),
    function(x, y) ifelse(x < 0.5 & !(y >= 0.3) | floor(4 * x) != floor(4 * y), x, -y),
    function(x, y) (5 * x) %% 1 + (y %/% 0.3 %in% c(0, 2)) + dnorm(x, y, 0.1) - log(y, 0.5),
    function(x, y) table[cbind(ceiling(13 * x), ceiling(13 * y))] * degree[ceiling(500 * x)],
    function(x, y) rowSums(table[group(x), ] * table[cut(y, 0:4 / 4), ]) + table[group(y), 2],
    function(x, y) {
      total <- numeric(length(x))
      for (wave in 1:3) total <- total + stats::pnorm(x * wave, lower.tail = FALSE)
      total[x + y > 1] <- 0.25
      scaled <- function(by) by * pmin(x, y)
      both <- cbind(a = total, b = scaled(-2))
      both[, "a"] <- both[, "a"] + laws$first(x, y)
      if (ncol(both) == 2) {
        return(rowSums(both))
      }
      stop("not reached")
    }
  )
  for (f in functions) {
    slack <- vapply(c(0.3, 0.03, 1e-6), function(width) {
      from <- matrix(runif(400, 0, 1 - width), 200)
      sides <- lapply(1:2, function(side) new_range(from[, side], from[, side] + width))
      range <- call_on_ranges(f, sides)
      values <- replicate(30, f(from[, 1] + width * runif(200), from[, 2] + width * runif(200)))
      expect_true(all(values >= range$low - 1e-12 & values <= range$high + 1e-12))
      median(range$high - range$low)
    }, 0)
    expect_lt(slack[3], 1e-3)
  }
})

test_that("code that cannot be followed gives no bound", {
  exp <- function(x) 1 - x
  unit <- new_range(c(0, 0.5), c(0.5, 1))
  expect_equal(call_on_ranges(function(x, y) exp(x), list(unit, unit))$high, c(1, 0.5))
  unknown <- list(
    function(x, y) approxfun(0:1, 0:1)(x * y), Vectorize(function(x, y) if (x < y) x else y),
    function(x, y) tan(x * y) / 2, function(x, y) with(list(a = 0.1), a * x * y),
    function(x, y) sapply(seq_along(x), function(i) x[i] * y[i]),
    function(x, y) pbeta(0.5, 1 + x * y, 2), function(x, y) get("x") * get("y")
  )
  for (f in unknown) {
    expect_error(load_range(graphon_model(f), unit, unit), class = "decographon_unbounded")
  }
})
