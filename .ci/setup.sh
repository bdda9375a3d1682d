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

# R's headers, as system headers so that their own warnings stay out.
r_headers() { R CMD config --cppflags | sed 's/-I/-isystem/g'; }

# copy_configured FOLDER: the sources, with the list of routines that configure writes.
copy_configured() { copy_package "$1" && (cd "$1" && quietly sh configure); }
