# What the text of a cell stands for: an id, a number, a flag or nothing.

spreadsheet_errors <- c("#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!")
missing_words <- c("", "na", "n/a", "nan", "null", "<na>", tolower(spreadsheet_errors))
flag_words <- c(false = 0, true = 1, no = 0, yes = 1, f = 0, t = 1)

is_missing_text <- function(text) {
  fold_text(text) %in% missing_words
}

# Drops the spaces and apostrophes that group digits, and mends a typographic minus and Fortran's
# exponent, as in 2.5D-01.
tidy_number_text <- function(text) {
  text <- gsub("(?<=[0-9])[\\h'\u2019](?=[0-9]{3}(?![0-9]))", "", fold_text(text), perl = TRUE)
  sub("^[\u2212\u2013]", "-", sub("(\\.[0-9]*\\Kd|[0-9]\\Kd(?=[-+]))", "e", text, perl = TRUE))
}

# Whether text is a number under either decimal mark.
is_number_text <- function(text) {
  number <- "^[-+]?(([0-9][0-9.,]*|[.,][0-9]+)(e[-+]?[0-9]+)?|inf|infinity)$"
  grepl(number, tidy_number_text(text), ignore.case = TRUE, perl = TRUE)
}

is_value_text <- function(text) {
  is_number_text(text) | fold_text(text) %in% c("true", "false")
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

holds_yes_or_no <- function(text) {
  words <- if (is.character(text) || is.factor(text)) setdiff(fold_text(unique(text)), NA)
  length(words) > 0 && all(words %in% c("yes", "no", "true", "false"))
}

# Numbers under either decimal mark, for telling the kind of a table or column and for nothing else.
rough_numbers <- function(text) {
  on_distinct(c(text), function(text) {
    number <- suppressWarnings(as.numeric(chartr(",", ".", tidy_number_text(text))))
    ifelse(is.na(number), flag_words[fold_text(text)], number)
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

# A column that is mostly numbers as numbers, so that a mistyped one is later refused by its line.
preview_column <- function(text) {
  numeric <- is.character(text) && holds_numbers(utils::head(text, 1000), 0.5)
  if (numeric) rough_numbers(text) else text
}

# A data frame may hold bytes of another encoding, which most functions on text refuse.
valid_text <- function(text) {
  text <- enc2utf8(as.character(text))
  odd <- which(!validUTF8(text))
  replace(text, odd, iconv(text[odd], "UTF-8", "UTF-8", sub = "byte"))
}

# Text without case or full-width forms.
fold_text <- function(text) {
  text <- as.character(text)
  wide <- grep("[^ -~]", text, perl = TRUE, useBytes = TRUE)
  text[wide] <- utf8::utf8_normalize(valid_text(text[wide]), map_compat = TRUE)
  capitals <- grep("[^ -@[-~]", text, perl = TRUE, useBytes = TRUE)
  replace(text, capitals, tolower(text[capitals]))
}

# Whether text is a whole number as a computer writes it: no leading zero, and few enough digits
# that a double holds it. In "100.000" the point may group thousands.
is_plain_id <- function(text) {
  whole <- "^(0|-?[1-9][0-9]{0,14})(\\.(0|00|0{4,}))?$"
  exponent <- "^[0-9](\\.[0-9]+)?(e|[eE]\\+0?)([0-9]|1[0-4])$"
  grepl(paste0(whole, "|", exponent), text, perl = TRUE)
}

# The words that come before the numbers in names such as "friend1" and "friend_2". NA for a name
# that is in no such series, or that R made up.
series_stems <- function(names) {
  names <- valid_text(names)
  stems <- sub("[ ._#([-]*[0-9]+[].)]*$", "", names)
  stems[stems == names | stems %in% c("", "V", "X")] <- NA
  replace(stems, !stems %in% stems[duplicated(stems)], NA)
}
