# The floors of docs/architecture.md. A file calls its own floor and those below it, never another
# on the same level, so there is no circle.
r_floors <- c(
  decographon = 0, utils = 1, graph = 2, read = 3, member = 3, coding = 3, split = 3, fit = 4,
  predict = 5, sim = 6, tidy = 6, compare = 6, link = 7, plot = 8
)
c_floors <- c(
  support = 1, graph = 2, start = 3, search = 3, model = 3, links = 4, smooth = 4, groups = 4,
  compare = 4
)

is_allowed <- function(from, to, floors) {
  from == to | (floors[to] < floors[from]) %in% TRUE
}

definitions <- lapply(rlang::set_names(Sys.glob("R/*.R")), function(file) {
  Filter(function(code) rlang::is_call(code, "<-"), as.list(parse(file)))
})
prefix_of <- function(file) sub("-.*", "", basename(file))
names_of <- function(codes) vapply(codes, function(code) deparse1(code[[2]]), "")
home <- stats::setNames(
  rep(names(definitions), lengths(definitions)), unlist(lapply(definitions, names_of))
)
r_faults <- unlist(Map(function(codes, file) {
  used <- unlist(lapply(codes, function(code) {
    codetools::findGlobals(as.function(list(code[[3]])))
  }))
  used <- intersect(used, names(home))
  wrong <- used[!is_allowed(prefix_of(file), prefix_of(home[used]), r_floors)]
  sprintf("%s uses %s of %s", file, wrong, home[wrong])
}, definitions, names(definitions)))

c_faults <- unlist(lapply(Sys.glob("src/core/*/*.[ch]"), function(file) {
  includes <- grep('^#include "[.][.]/', readLines(file), value = TRUE)
  folders <- sub('^#include "[.][.]/([^/]*)/.*', "\\1", includes)
  sprintf("%s: %s", file, includes[!is_allowed(basename(dirname(file)), folders, c_floors)])
}))

# What differs for weights belongs to a coding (R/coding-class.R), so few files may ask for them: by
# the type, the store, the coding's class or a field that only one kind of alphabet has.
most_asking <- 5
questions <- c(
  '(==|!=|%in%) (c\\([^)]*)?"weighted"', '"weighted" (==|!=|%in%)', "\\bweighted = ",
  '(identical|is_one_of|match)\\([^)]*"weighted"', "holds_(weights|several)\\(",
  '"(binned|finite)_coding"', 'is.null\\([^()]*(\\$|\\[\\[")(breaks|alphabet)("\\]\\])?\\)'
)
asks <- vapply(definitions, function(codes) {
  any(grepl(paste(questions, collapse = "|"), vapply(codes, deparse1, "")))
}, NA)
asking <- names(asks)[asks & !prefix_of(names(asks)) %in% c("graph", "read")]

faults <- c(r_faults, c_faults)
writeLines(c(
  faults, sprintf("Calls against the floors: %d", length(faults)),
  sprintf("Files that ask for weights (at most %d): %s", most_asking, toString(basename(asking)))
))
quit(status = length(faults) > 0 || length(asking) > most_asking)
