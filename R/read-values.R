# The one parser of numbers, for weights, labels and the attributes of nodes.

# `line` is the line of each cell, and is recycled. Text that is no number is refused, or gives NULL
# unless `strict`.
parse_numbers <- function(text, line, grid, dec = NULL, strict = TRUE) {
  if (is.numeric(text)) {
    return(text)
  }
  distinct <- unique(c(text))
  exact <- distinct %in% grid$exact
  refuse <- function(value, problem, advice) {
    at <- line[(match(distinct[value], text) - 1) %% length(line) + 1]
    problem <- paste("Line {at} has {.val {distinct[value]}},", problem)
    abort_file(grid$file, problem, advice, envir = rlang::env(at = at))
  }
  tidy <- replace(tidy_number_text(distinct), exact, "0")
  dec <- dec %||% guess_decimal_mark(tidy, grid$sep, refuse)
  group <- setdiff(c(".", ","), dec)
  grouped <- grepl(sprintf("^[-+]?[1-9][0-9]{0,2}([%s][0-9]{3})+([%s][0-9]*)?$", group, dec), tidy)
  tidy[grouped] <- gsub(group, "", tidy[grouped], fixed = TRUE)
  plain <- is_number_text(tidy) & !grepl(group, tidy, fixed = TRUE)
  number <- unname(flag_words[tolower(distinct)])
  number[plain] <- suppressWarnings(as.numeric(chartr(",", ".", tidy[plain])))
  number[exact] <- as.numeric(distinct[exact])
  odd <- which(is.na(number) & !is_missing_text(distinct))
  if (length(odd) > 0 && !strict) {
    return(NULL)
  }
  if (length(odd) > 0) {
    refuse(
      odd[1], "which is not a number.",
      "Correct it, or write NA for an unobserved pair. {.arg dec} sets the decimal mark, and
       {.arg label} reads a column as text."
    )
  }
  number[match(text, distinct)]
}

# "1,234" alone could be either a fraction or a thousand, so the other numbers must settle it, or
# the separator: fields are split by semicolons where the comma is the decimal mark.
guess_decimal_mark <- function(text, sep, refuse) {
  unsure <- grepl("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$", text)
  sure <- text[!unsure & is_number_text(text) & grepl("[.,]", text)]
  if (length(sure) > 0) {
    last <- sub(".*([.,]).*", "\\1", sure[1])
    repeated <- sum(strsplit(sure[1], "")[[1]] == last) > 1
    return(if (repeated) setdiff(c(".", ","), last) else last)
  }
  usual <- if (identical(sep, ";")) "," else "."
  odd <- which(unsure & !grepl(usual, text, fixed = TRUE))
  if (length(odd) > 0) {
    refuse(
      odd[1], "whose mark could be a decimal one or could group thousands.",
      "Set {.code dec = \".\"} or {.code dec = \",\"}."
    )
  }
  usual
}

# Labels keep their text, unless all are numbers.
parse_labels <- function(text, line, grid, dec) {
  if (is.numeric(text) || holds_numbers(text) && !any(grepl("^0[0-9]", unique(c(text))))) {
    parse_numbers(text, line, grid, dec)
  } else {
    replace(text, text == "NA", NA)
  }
}

# Numbers or flags if all the cells that are not missing hold them, and otherwise text. Codes stay
# text: those with leading zeros, and those too long for a double. The cells come from `grid`.
convert_attribute <- function(text, grid, dec = NULL, integers = TRUE) {
  if (!is.character(text)) {
    return(text)
  }
  distinct <- unique(text)
  filled <- distinct[!is.na(distinct) & !is_missing_text(distinct)]
  if (all(filled %in% c("TRUE", "FALSE"))) {
    return(as.logical(text))
  }
  codes <- grepl("^0[0-9]|^[0-9]{16,}$", filled) & !filled %in% grid$exact
  numbers <- if (all(is_number_text(filled)) && !any(codes)) {
    cells <- text %|% ""
    parse_numbers(cells, grid$line[row(grid$cells)[match(cells, grid$cells)]], grid, dec, FALSE)
  }
  if (is.null(numbers)) {
    return(replace(text, text %in% c("", "NA", spreadsheet_errors), NA))
  }
  if (integers && all(grepl("^-?[0-9]{1,9}$", filled))) as.integer(numbers) else numbers
}
