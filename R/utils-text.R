# Pieces of messages and printed summaries.

format_count <- function(x) {
  format(x, big.mark = ",", scientific = FALSE, trim = TRUE)
}

# As in "1,200 loops".
count_of <- function(count, noun) {
  paste0(format_count(count), " ", noun, if (count != 1) "s")
}

# As in 'layers "work", "lunch"'.
list_of <- function(items, noun, most = 6) {
  shown <- encodeString(utils::head(items, most), quote = "\"")
  paste0(
    noun, if (length(items) != 1) "s", " ", toString(shown),
    if (length(items) > most) paste(" and", format_count(length(items) - most), "more")
  )
}

describe_range <- function(x) {
  paste(format_count(unique(range(x))), collapse = " to ")
}

# As many as fit on the line.
list_names <- function(names) {
  fitting <- sum(cumsum(nchar(names, "width") + 2) <= getOption("width") - 26)
  shown <- utils::head(encodeString(names), max(fitting, 1))
  left <- length(names) - length(shown)
  paste0(paste(shown, collapse = ", "), if (left > 0) paste(" and", format_count(left), "more"))
}
