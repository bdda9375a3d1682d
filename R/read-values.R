# From the text of cells to ids, numbers and flags.

spreadsheet_errors <- c("#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!")
missing_words <- c("", "na", "n/a", "nan", "null", "<na>", tolower(spreadsheet_errors))
flag_words <- c(false = 0, true = 1, no = 0, yes = 1, f = 0, t = 1)

is_missing_text <- function(text) {
  tolower(text) %in% missing_words
}

# Drops the spaces and apostrophes that group digits, and mends a typographic minus.
tidy_number_text <- function(text) {
  text <- gsub("(?<=[0-9])[\\h'\u2019](?=[0-9]{3}(?![0-9]))", "", fold_text(text), perl = TRUE)
  sub("^[\u2212\u2013]", "-", text)
}

# Whether text is a number under either decimal mark.
is_number_text <- function(text) {
  number <- "^[-+]?(([0-9][0-9.,]*|[.,][0-9]+)(e[-+]?[0-9]+)?|inf|infinity)$"
  grepl(number, tidy_number_text(text), ignore.case = TRUE, perl = TRUE)
}

is_value_text <- function(text) {
  is_number_text(text) | tolower(text) %in% c("true", "false")
}

# Whether at least this share of the cells that are not missing hold numbers, TRUE or FALSE. With
# a share of a half, a mistyped number is later refused, and does not turn its column into text.
holds_numbers <- function(text, share = 1) {
  if (is.numeric(text)) {
    return(TRUE)
  }
  numbers <- on_distinct(c(text), function(x) replace(is_value_text(x), is_missing_text(x), NA))
  isTRUE(mean(numbers, na.rm = TRUE) >= share)
}

# Numbers under either decimal mark, for telling the kind of a table or column and for nothing else.
rough_numbers <- function(text) {
  on_distinct(c(text), function(text) {
    number <- suppressWarnings(as.numeric(chartr(",", ".", tidy_number_text(text))))
    ifelse(is.na(number), flag_words[tolower(text)], number)
  })
}

# Columns of ids become numbers only if all of them are, so "007" and "7" stay two nodes. A
# spreadsheet's error is no id.
parse_ids <- function(columns) {
  text <- vapply(columns, is.character, NA)
  if (!any(text)) {
    return(columns)
  }
  all_plain <- function(columns) all(is_plain_id(fold_text(unique(unlist(columns, FALSE, FALSE)))))
  if (all_plain(lapply(columns[text], utils::head)) && all_plain(columns[text])) {
    columns[text] <- lapply(columns[text], on_distinct, function(x) as.numeric(fold_text(x)))
    return(columns)
  }
  lapply(columns, function(x) {
    if (is.character(x)) replace(x, x %in% spreadsheet_errors, "") else on_distinct(x, as_names)
  })
}

# `line` is the line of each cell, and is recycled.
parse_numbers <- function(text, line, grid, dec = NULL) {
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
