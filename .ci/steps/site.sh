#!/usr/bin/env bash
# The pkgdown site builds, into site/.
. "$(dirname "$0")/../setup.sh"
rm -rf site
Rscript .ci/steps/site.R
