#!/usr/bin/env bash
# NAMESPACE and man/ are what roxygen2 writes from the comments in R/, without a warning.
. "$(dirname "$0")/../setup.sh"
copy_package "$scratch"
rm -rf "$scratch"/NAMESPACE "$scratch"/man/*.Rd
Rscript -e 'options(warn = 2)' \
  -e 'suppressMessages(roxygen2::roxygenise(commandArgs(TRUE), load_code = "installed"))' "$scratch"
{ diff -u NAMESPACE "$scratch/NAMESPACE" && diff -ru man "$scratch/man"; } ||
  die "Run roxygen2::roxygenise(), and commit NAMESPACE and man/."
