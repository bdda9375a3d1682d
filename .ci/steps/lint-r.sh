#!/usr/bin/env bash
# lintr on all R code, and no top-level name defined twice.
. "$(dirname "$0")/../setup.sh"
Rscript .ci/steps/lint-r.R
