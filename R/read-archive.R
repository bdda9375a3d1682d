# Zip and tar archives, in which KONECT, Network Repository and Netzschleuder hand out a network
# together with its names and its licence.

is_zip <- function(bytes) {
  starts_with_bytes(bytes, c(0x50, 0x4b, 0x03, 0x04))
}

is_tar <- function(bytes) {
  identical(bytes[258:262], charToRaw("ustar"))
}

# A data frame with `Name` and `Length`, or NULL if the file is no sound zip archive.
zip_members <- function(file) {
  tryCatch(suppressWarnings(utils::unzip(file, list = TRUE)), error = function(error) NULL)
}

# The names that mark an archive's network, the surest first.
network_members <- c(
  "^out\\.", "^edges\\.csv$", "config.*\\.txt$", "\\.(mtx|edges|mpx|gml|graphml|net|paj|dl)$", "."
)

archive_source <- function(input) {
  folder <- tempfile()
  on.exit(unlink(folder, recursive = TRUE))
  if (isTRUE(input$options$unpacked)) {
    abort_file(input$file, "It is an archive within an archive.", "Unpack it.")
  }
  input$options$unpacked <- TRUE
  files <- unpack(input$file, folder)
  names <- basename(files)
  data <- !grepl("^(readme|licen[cs]e|meta\\.|\\.)|\\.(html?|pdf|zip|tar|tgz)$", names, TRUE)
  found <- lapply(network_members, function(pattern) files[data & grepl(pattern, names, TRUE)])
  found <- Find(length, found)
  if (length(found) != 1) {
    abort_file(
      input$file, "It is an archive with {length(found)} file{?s} that could hold a network.",
      "Unpack it, and give the path of one: {.file {utils::head(basename(found %||% files), 8)}}."
    )
  }
  source <- file_source(found, input$options)
  nodes <- names == "nodes.csv" & basename(found) == "edges.csv" & !input$options$given[["nodes"]]
  if (any(nodes)) {
    source <- with_node_file(source, files[nodes], input$options)
  }
  labels <- grepl("^ent\\..*\\.name$", names)
  named <- with_konect_names(source, files[labels], input$options)
  used <- files == found | nodes | labels & !identical(named, source) |
    grepl("config.*\\.txt$", basename(found), TRUE)
  add_notes(named, note_unused(names[data & !used], "file", "the archive's"))
}

# The paths of the archive's files, which are written into `folder` and nowhere else.
unpack <- function(file, folder) {
  dir.create(folder)
  if (is_zip(readBin(file, "raw", 4))) {
    check_memory(sum(zip_members(file)$Length), "The archive's contents", "Unpack it first.")
    failed <- function(condition) abort_cut_short(file)
    tryCatch(utils::unzip(file, exdir = folder, junkpaths = TRUE), warning = failed, error = failed)
  } else {
    untar_flat(file, folder)
  }
  list.files(folder, full.names = TRUE)
}

# utils::untar() follows the paths and links in an archive, which may lead out of the folder. An
# archive is a run of members, each a header of 512 bytes and then its bytes, padded to 512.
untar_flat <- function(file, folder) {
  connection <- gzfile(file, "rb")
  on.exit(close(connection))
  read <- function(size) {
    bytes <- read_part(connection, size, file)
    if (length(bytes) < size) abort_cut_short(file) else bytes
  }
  field <- function(bytes) iconv(rawToChar(bytes[cumsum(bytes == 0) == 0]), "UTF-8", "ASCII", "_")
  while (is_tar(header <- read(512))) {
    size <- strtoi(trimws(field(header[125:136])), 8)
    check_memory(size %|% Inf, "A file of the archive", "Unpack it first.")
    bytes <- read(size)
    read(-size %% 512)
    name <- sub(".*[/\\\\:]", "", field(header[1:100]))
    if (field(header[157]) %in% c("", "0") && grepl("[^.]", name)) {
      writeBin(bytes, file.path(folder, name))
    }
  }
}

# KONECT lists the names of each side's nodes in a file of its own, one to a line.
with_konect_names <- function(source, files, options) {
  lists <- lapply(files, function(file) {
    trim_text(decode_text(read_bytes(file), file, options$encoding)$lines)
  })
  sides <- c(source$rows, nrow(source$nodes) - sum(source$rows))
  found <- match(sides, lengths(lists))
  numbered <- identical(source$nodes$name, as.character(sequence(sides)))
  if (!numbered || all(is.na(found)) || anyDuplicated(found) > 0) {
    return(source)
  }
  source$nodes$label <- unlist(Map(make_up, lists[found], sides))
  relabel_nodes(source, ncol(source$nodes))
}
