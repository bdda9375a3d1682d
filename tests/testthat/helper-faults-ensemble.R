use_routines_ensemble <- function() {
  x <- random_codes(30, 2, density = 0.07)
  fit_graphon_ensemble(list(a = x, b = random_codes(30, 2, density = 0.02)), members = 4, k = 2)
}
