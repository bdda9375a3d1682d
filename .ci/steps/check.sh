#!/usr/bin/env bash
# R CMD check --as-cran on the tarball finds no error, warning or note. It leaves out what needs
# the internet or LaTeX, and the tests, which tools/test runs.
. "$(dirname "$0")/../setup.sh"
need_tarball
cd "$scratch"

# The search for circular dependencies reads the repositories, so it is given an empty one.
mkdir -p repository/src/contrib && touch repository/src/contrib/PACKAGES
echo "options(repos = sapply(c('CRAN', 'BioCsoft', 'BioCann', 'BioCexp'),
  function(name) 'file://$scratch/repository'))" >profile.R
R_PROFILE_USER=$scratch/profile.R _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
  R_CRAN_WEB=file://$scratch/repository \
  R CMD check --as-cran --no-manual --no-tests "$tarball"
grep -qx 'Status: OK' decographon.Rcheck/00check.log
