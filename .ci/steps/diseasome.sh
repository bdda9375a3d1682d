#!/usr/bin/env bash
# The diseasome template knits, and vignettes/diseasome.Rmd holds what it gives.
. "$(dirname "$0")/../setup.sh"
Rscript .ci/steps/diseasome.R "$scratch"
diff -u "$scratch/stored" "$scratch/fresh" ||
  die "The stored page is stale. Run: tools/precompute-vignettes diseasome"
