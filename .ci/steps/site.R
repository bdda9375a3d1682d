# pkgdown and downlit look up other packages' web sites to link to. Without any, they work offline.
options(pkgdown.internet = FALSE)
utils::assignInNamespace("package_urls", function(...) character(), "downlit")

# pkgdown only warns of a help page that _pkgdown.yml leaves out, unless it runs in CI.
Sys.setenv(CI = "true")
pkgdown::build_site(preview = FALSE, install = FALSE, new_process = FALSE)
stopifnot(file.exists("site/index.html", "site/reference/fit_graphon.html"))
