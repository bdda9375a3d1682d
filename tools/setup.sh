# shellcheck shell=bash
# Sourced by tools/demo, tools/test and .ci/. It moves to the top of the checkout, and defines
# functions that install what is missing. Apart from system packages, all goes under .build/.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
library=$root/.build/library
mkdir -p "$library"
export R_LIBS=$library${R_LIBS:+:$R_LIBS}
export MAKEFLAGS=${MAKEFLAGS:--j2}

say() { printf '%s\n' "$@" >&2; }
die() { say "$@" && exit 1; }
has() { command -v "$1" >/dev/null; }

# quietly COMMAND...: shows the command's output only when it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || { say "$output" && return 1; }
}

can_use_apt() { has apt-get && { [ "$(id -u)" = 0 ] || has sudo; }; }

apt_get() {
  local command=(env DEBIAN_FRONTEND=noninteractive apt-get -q -y -o DPkg::Lock::Timeout=300 "$@")
  [ "$(id -u)" = 0 ] || command=(sudo "${command[@]}")
  quietly "${command[@]}"
}

# One broken third-party source fails the update, although the lists that matter have arrived.
apt_update() {
  [ -n "${apt_updated:-}" ] || apt_get update || say "Going on with the package lists at hand."
  apt_updated=yes
}

apt_install() {
  say "Installing system packages: $*"
  apt_update
  apt_get install --no-install-recommends "$@"
}

# need_debian PACKAGE...: installs those that are missing. Other systems are left as they are.
need_debian() {
  local package missing=()
  has dpkg-query || return 0
  for package in "$@"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
      missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if ! can_use_apt || ! apt_install "${missing[@]}"; then
    say "Could not install them. As root, run: apt-get install ${missing[*]}"
    return 1
  fi
}

has_toolchain() { has Rscript && has make && has "$(R CMD config CC | cut -d' ' -f1)"; }

# Debian's headers and built packages serve only Debian's own R.
has_debian_r() { has dpkg-query && [ "$(R RHOME)" = /usr/lib/R ]; }

need_toolchain() {
  if ! has Rscript || has_debian_r; then
    need_debian r-base-dev || true
  else
    need_debian build-essential || true
  fi
  has_toolchain || die "decographon needs R 4.2 or later, make and a C compiler; METIS is optional." \
    "  Debian, Ubuntu:  apt-get install r-base-dev libmetis-dev" \
    "  Fedora:          dnf install R-devel metis-devel" \
    "  macOS:           xcode-select --install; brew install r metis" \
    "Install them, and run this command again."
  Rscript -e 'quit(status = getRversion() < "4.2")' ||
    die "decographon needs R 4.2 or later, and this is $(R --version | head -n 1)." \
      "Debian 12 and Ubuntu 24.04 have it. For older systems, CRAN offers newer builds of R."
  need_debian libmetis-dev || say "Going on without METIS."
}

# need_r_packages NAME...: a NAME is a package, or a field of DESCRIPTION such as Imports.
need_r_packages() {
  local package missing built=()
  missing=$(Rscript tools/r-packages.R missing "$@")
  [ -n "$missing" ] || return 0
  if has_debian_r && can_use_apt; then
    apt_update
    for package in $(tr '[:upper:]' '[:lower:]' <<<"$missing"); do
      if apt-cache show "r-cran-$package" 2>/dev/null | grep '^Filename:' >/dev/null; then
        built+=("r-cran-$package")
      fi
    done
    [ ${#built[@]} = 0 ] || apt_install "${built[@]}" || say "Trying CRAN instead."
  fi
  Rscript tools/r-packages.R install "$@"
}

# copy_package FOLDER: the package's sources, without anything that a build left among them.
copy_package() {
  local part
  mkdir -p "$1"
  for part in DESCRIPTION LICENSE NAMESPACE README.md NEWS.md .Rbuildignore cleanup configure \
    configure.win R inst man src tests vignettes; do
    [ ! -e "$part" ] || cp -Rp "$part" "$1"
  done
  (cd "$1" && sh cleanup)
}

# install_copy LIBRARY [OPTION...]: R CMD INSTALL on a copy, so that the checkout stays clean.
install_copy() {
  local copy status=0
  copy=$(mktemp -d)
  copy_package "$copy"
  mkdir -p "$1"
  quietly R CMD INSTALL --library="$1" "${@:2}" "$copy" || status=$?
  rm -rf "$copy"
  return $status
}

# Changes whenever the package would be built differently.
build_stamp() {
  {
    R --version
    ls /usr/include/metis.h 2>&1 || true
    echo "${METIS_PREFIX:-} ${DECOGRAPHON_OPENMP:-}"
    find DESCRIPTION NAMESPACE configure R inst man src -type f -exec cksum {} + 2>&1 | sort || true
  } | cksum
}

# Installs the checkout into .build/library, unless it is there already.
need_decographon() {
  local stamp file=$library/decographon/build-stamp
  need_toolchain
  need_r_packages Imports "$@"
  stamp=$(build_stamp)
  if [ "$stamp" != "$(cat "$file" 2>/dev/null)" ]; then
    say "Building decographon into .build/library"
    install_copy "$library"
    echo "$stamp" >"$file"
  fi
}
