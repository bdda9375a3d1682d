# shellcheck shell=bash
# Sourced by .ci/run and by each step, so that a step can be run alone on a fresh machine.
# shellcheck source=tools/setup.sh
. "$(dirname "${BASH_SOURCE[0]}")/../tools/setup.sh"

if [ -d ../shared/data ]; then
  export DECOGRAPHON_DATA=${DECOGRAPHON_DATA:-$(cd ../shared/data && pwd)}
fi
export LANG=C.UTF-8 LC_ALL=C.UTF-8

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Steps run two at a time, so they take turns to install and build. Closing file 9 ends a turn.
take_turn() { exec 9>"$root/.build/$1.lock" && flock 9; }

take_turn setup
# R CMD check needs qpdf, and checkbashisms from devscripts.
need_debian clang-format clang-tidy devscripts git pandoc qpdf shellcheck
need_decographon Suggests lintr pkgdown remotes roxygen2
exec 9>&-

# Sets $tarball to the source package, built once for each state of the sources.
need_tarball() {
  local stamp folder=$root/.build/tarball
  take_turn tarball
  copy_package "$scratch/source"
  stamp=$(cd "$scratch/source" && find . -type f -exec cksum {} + | sort | cksum)
  if [ "$stamp" != "$(cat "$folder/stamp" 2>/dev/null)" ]; then
    rm -rf "$folder" && mkdir "$folder"
    (cd "$folder" && quietly R CMD build "$scratch/source")
    echo "$stamp" >"$folder/stamp"
  fi
  exec 9>&-
  # shellcheck disable=SC2034
  tarball=$(echo "$folder"/decographon_*.tar.gz)
}

# check_tarball [COMMAND...]: R CMD check --as-cran in $scratch, run through COMMAND, finds nothing.
# It leaves out what needs the internet or LaTeX, and the tests, which tools/test.R runs.
check_tarball() {
  # The search for circular dependencies reads the repositories, so it is given an empty one.
  mkdir -p "$scratch/repository/src/contrib" && touch "$scratch/repository/src/contrib/PACKAGES"
  echo "options(repos = sapply(c('CRAN', 'BioCsoft', 'BioCann', 'BioCexp'),
    function(name) 'file://$scratch/repository'))" >"$scratch/profile.R"
  R_PROFILE_USER=$scratch/profile.R R_CRAN_WEB=file://$scratch/repository \
    _R_CHECK_CRAN_INCOMING_REMOTE_=false _R_CHECK_SYSTEM_CLOCK_=false \
    "$@" R CMD check --as-cran --no-manual --no-tests --output="$scratch" "$tarball" &&
    grep -qx 'Status: OK' "$scratch/decographon.Rcheck/00check.log"
}

# need_tools PACKAGE...: Debian's packages that only one step needs.
need_tools() {
  take_turn setup
  need_debian "$@"
  exec 9>&-
}

# R's headers, as system headers so that their own warnings stay out.
r_headers() { R CMD config --cppflags | sed 's/-I/-isystem/g'; }

# copy_configured FOLDER: the sources, with the list of routines that configure writes.
copy_configured() { copy_package "$1" && (cd "$1" && quietly sh configure); }
