# Okabe and Ito's colours, which colour-blind readers can tell apart.
line_colours <- c(
  blue = "#0072B2", red = "#D55E00", green = "#009E73", pink = "#CC79A7", orange = "#E69F00",
  sky = "#56B4E9", black = "#000000"
)

missing_colour <- "grey62"

theme_graphon <- function() {
  ggplot2::theme_bw() + ggplot2::theme(
    panel.grid.minor = ggplot2::element_blank(),
    panel.grid.major = ggplot2::element_line(colour = "grey94"),
    panel.border = ggplot2::element_rect(colour = "grey50", fill = NA),
    strip.background = ggplot2::element_blank(),
    strip.text = ggplot2::element_text(size = ggplot2::rel(0.85)),
    plot.caption = ggplot2::element_text(colour = "grey35", hjust = 0)
  )
}

legend_below <- function() {
  ggplot2::theme(legend.position = "bottom")
}

# The fill of `value`.
value_fill <- function(value, name, ...) {
  scale <- value_scale(value, name, ...)
  list(
    ggplot2::aes(fill = scale$shade(.data$value)),
    do.call(ggplot2::scale_fill_gradientn, scale$arguments)
  )
}

# The fill of a `value` that is 0 or 1, as each pixel is one pair.
presence_fill <- function() {
  colours <- c(present = "#26185F", absent = "white", unobserved = missing_colour)
  list(
    ggplot2::aes(fill = names(colours)[match(.data$value, c(1, 0, NA))]),
    ggplot2::scale_fill_manual(name = NULL, values = colours, breaks = names(colours)),
    ggplot2::theme(legend.key = ggplot2::element_rect(colour = "grey50"))
  )
}

# A colour scale from white at zero, which diverges where `value` may be negative. A power stretches
# it so that the mean size of the values reaches a third of the way along it. Returns the function
# that does so, `shade`, and the `arguments` of a gradient scale for the shades.
value_scale <- function(value, name, signed = any(value < 0, na.rm = TRUE), stretch = TRUE) {
  size <- abs(value[!is.na(value)])
  # Rounding leaves a correlation of zero slightly off it.
  top <- if (any(size > if (signed && !stretch) 1e-6 else 0)) max(size) else 1
  typical <- sum(size) / max(length(size), 1) / top
  power <- if (stretch && typical > 0 && typical < 1 / 3) max(log(1 / 3) / log(typical), 0.2) else 1
  shade <- function(x) sign(x) * abs(x / top)^power
  breaks <- if (power > 0.7) {
    pretty(c(-signed * top, top), 4)
  } else {
    steps <- round_down(top * (if (signed) c(0.5, 1) else 1:4 / 4)^(1 / power))
    unique(c(if (signed) -rev(steps), 0, steps))
  }
  colours <- if (signed) {
    grDevices::hcl.colors(11, "RdBu", rev = TRUE)
  } else {
    c("white", grDevices::hcl.colors(9, "YlGnBu", rev = TRUE)[-1])
  }
  list(shade = shade, arguments = list(
    name = name, colours = colours, limits = c(-signed, 1), breaks = shade(breaks),
    labels = format_ticks(breaks), na.value = missing_colour
  ))
}

# To 1, 2 or 5 times a power of ten.
round_down <- function(x) {
  unit <- 10^floor(log10(x) + 1e-9)
  c(1, 2, 5)[findInterval(x / unit + 1e-6, c(1, 2, 5))] * unit
}

format_ticks <- function(x) {
  vapply(x, format, "", digits = 6, big.mark = ",", scientific = 4)
}

whole_breaks <- function(limits) {
  unique(round(pretty(limits)))
}

# A legend's key for the grey of missing values, which a colour bar does not show.
missing_key <- function(label) {
  list(
    ggplot2::geom_point(
      ggplot2::aes(.data$x, .data$x, colour = .data$label), data.frame(x = 0, label = label),
      inherit.aes = FALSE, alpha = 0
    ),
    ggplot2::scale_colour_manual(name = NULL, values = missing_colour),
    ggplot2::guides(
      fill = ggplot2::guide_colourbar(order = 1),
      colour = ggplot2::guide_legend(override.aes = list(alpha = 1, shape = 15, size = 6))
    )
  )
}

# Names break after a space or punctuation where they can, and are cut after four lines.
wrap_names <- function(names, width) {
  line <- sprintf(".{1,%1$d}$|.{1,%1$d}[ +:]|.{1,%1$d}[[:punct:]]|.{1,%1$d}", max(floor(width), 6))
  vapply(regmatches(names, gregexpr(line, names, perl = TRUE)), function(lines) {
    paste(trimws(if (length(lines) > 4) c(lines[1:3], "...") else lines), collapse = "\n")
  }, "")
}

caption_of <- function(...) {
  sentences <- c(...)
  if (length(sentences) > 0) paste(sentences, collapse = "\n")
}

# One for each of `count` blocks. No palette of many colours is safe for colour-blind readers.
block_colours <- function(count) {
  palette <- function(name) grDevices::palette.colors(palette = name)
  many <- c(palette("Tableau 10"), palette("Polychrome 36")[-(1:2)])
  rep_len(unname(if (count < length(line_colours)) line_colours else many), count)
}
