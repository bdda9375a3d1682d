library(testthat)
library(decographon)

test_check("decographon")
