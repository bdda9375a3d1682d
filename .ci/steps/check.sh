#!/usr/bin/env bash
# R CMD check --as-cran on the tarball finds no error, warning or note.
. "$(dirname "$0")/../setup.sh"
need_tarball
check_tarball
