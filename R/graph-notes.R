# Everything in the input is used, or is named in a note. Readers add their notes to the source, and
# one message signals them all when the graph is built. The graph keeps them for print().
#
# A note named "quiet" is only kept: it tells of nothing that was lost or is in doubt. One named
# "hint" is only signalled. Notes are plain text, never cli markup.

# Notes on the reading go before those on the building.
add_notes <- function(source, ...) {
  source$notes <- c(..., source$notes)
  source
}

# Signals the notes, and returns those to keep.
report_notes <- function(notes) {
  notes <- notes[!duplicated(notes)]
  kind <- rlang::names2(notes)
  shown <- which(kind != "quiet")
  if (length(shown) > 0) {
    lines <- sprintf("{notes[[%d]]}", shown)
    inform_decographon(rlang::set_names(lines, ifelse(kind[shown] == "hint", "i", "")))
  }
  as.character(notes[kind != "hint"])
}

note_unused <- function(items, noun, whose = "the") {
  if (length(items) > 0) paste0("Ignored ", whose, " ", list_of(items, noun, Inf), ".")
}

# The columns without a role. Nothing is lost with one that is empty, that only numbers the rows, or
# that the user declined.
note_ignored <- function(table, roles) {
  unused <- table[setdiff(seq_along(table), unlist(roles))]
  note <- note_unused(names(unused), "column", "the edges'")
  lost <- !plain_words(names(unused)) %in% unlist(role_words[attr(roles, "declined")]) &
    !vapply(unused, is_blank_column, NA) &
    !(names(unused) %in% blank_corners & vapply(unused, numbers_rows, NA))
  if (!any(lost)) {
    return(c(character(), quiet = note))
  }
  bare <- length(attr(roles, "given")) == 0 && all(names(roles) %in% c("from", "to"))
  c(note, hint = if (bare) "`weight`, `label` or `layer` names a column that the edges carry.")
}

is_blank_column <- function(column) {
  is_blank <- function(x) is_plain_column(x) && all(as.character(x) %in% c(NA, ""))
  length(column) > 0 && is_blank(utils::head(column)) && is_blank(column)
}

numbers_rows <- function(column) {
  is_plain_column(column) && counts_rows(preview_column(utils::head(column, 1000)))
}

# A diagonal of one value, as in a matrix of correlations, says nothing about the nodes.
note_diagonal <- function(diagonal) {
  if (length(unique(diagonal[!is.na(diagonal)])) > 1) {
    "Ignored the diagonal, as no node is paired with itself."
  }
}

# In a star or a few separate edges, the ends share no name by chance.
note_two_kinds <- function(source) {
  first <- source$layers[[1]]
  if (any(utils::head(first$i, 1000) %in% utils::head(first$j, 1000))) {
    return(NULL)
  }
  ends <- bind_fields(lapply(unname(source$layers), `[`, c("i", "j")))
  seen <- lapply(ends, function(end) tabulate(end, nrow(source$nodes)) > 0)
  sizes <- vapply(seen, sum, 1)
  if (!any(seen$i & seen$j) && min(sizes) > 1 && length(ends$i) > max(sizes, end_evidence$few)) {
    "No node is at both ends of the edges. If the ends are two kinds of node, set bipartite = TRUE."
  }
}
