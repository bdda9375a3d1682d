#!/usr/bin/env bash
# R CMD check --as-cran and the tests, on the newest R for which conda-forge has our packages, with
# their newest versions and METIS 5.2.
#
#   bash .ci/steps/current-r.sh [--no-check] [FILTER]      FILTER chooses tests, as for tools/test
#
# The environment takes 2 GB, and is kept in DECOGRAPHON_CURRENT_R for all clones. To bring it up to
# date, delete that folder.
. "$(dirname "$0")/../setup.sh"
has micromamba || die "This step needs micromamba on the PATH, to install R from conda-forge." \
  "It is a single program: see the installation page of the Mamba documentation."
prefix=${DECOGRAPHON_CURRENT_R:-${XDG_CACHE_HOME:-$HOME/.cache}/decographon/current-r}

# Runs a command in the environment, away from the libraries and settings of the system's R.
current() {
  R_LIBS=$scratch/decographon.Rcheck R_LIBS_USER=NULL R_LIBS_SITE=NULL R_MAKEVARS_USER=/dev/null \
    micromamba run --prefix "$prefix" "$@"
}

# from_conda_forge ARGUMENT...: installs packages, and prints what the solver says.
from_conda_forge() {
  local action=create
  [ ! -d "$prefix/conda-meta" ] || action=install
  micromamba $action --yes --prefix "$prefix" --override-channels --channel conda-forge "$@" 2>&1
}

# The solver's complaint names the packages that conda-forge lacks, and those come from CRAN.
install_environment() {
  local said lacking
  if ! said=$(from_conda_forge "$@"); then
    lacking=$(sed -nE 's/.* (r-[a-z0-9.]+) .*does not exist.*/\1/p' <<<"$said")
    [ -n "$lacking" ] || die "$said"
    mapfile -t available < <(printf '%s\n' "$@" | grep -vxF "$lacking")
    said=$(from_conda_forge "${available[@]}") || die "$said"
  fi
  Rscript -e 'dput(call("options", repos = getOption("repos")))' >"$scratch/repos.R"
  R_PROFILE_USER=$scratch/repos.R quietly current Rscript tools/r-packages.R install Imports Suggests
}

mapfile -t packages < <(Rscript tools/r-packages.R names Imports Suggests | sed 's/.*/r-\L&/')
packages+=(r-base metis pandoc)
mkdir -p "$(dirname "$prefix")"
exec 9>"$prefix.lock" && flock 9
if [ "${packages[*]}" != "$(cat "$prefix/stamp" 2>/dev/null)" ]; then
  say "Installing current R into $prefix"
  install_environment "${packages[@]}"
  echo "${packages[*]}" >"$prefix/stamp"
fi
exec 9>&-
current R --version | sed -n 1p

# The tests use the build that the check leaves.
status=0
if [ "${1:-}" = --no-check ]; then
  shift
  copy_package "$scratch/source" && mkdir "$scratch/decographon.Rcheck"
  quietly current R CMD INSTALL --no-docs "$scratch/source"
else
  need_tarball
  # The check would blame the package for the flags that conda-forge built R with.
  _R_CHECK_COMPILATION_FLAGS_KNOWN_=$(current R CMD config CFLAGS) check_tarball current || status=1
fi
current Rscript tools/test.R "$@" | tee "$scratch/tests"
grep -q ', 0 skipped$' "$scratch/tests" || die "A skipped test is a failure here."
exit $status
