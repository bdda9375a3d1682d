#!/usr/bin/env bash
# No file of R/ or src/core/ reaches above its floor.
. "$(dirname "$0")/../setup.sh"
Rscript .ci/steps/floors.R
