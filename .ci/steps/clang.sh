#!/usr/bin/env bash
# On a stand-in for macOS, configure finds OpenMP and METIS where users have them. With OpenMP and
# without, clang builds the package without a warning, and it gives the same fits as GCC's build.
. "$(dirname "$0")/../setup.sh"
need_tools clang libomp-dev
export MAC=$scratch/mac R_MAKEVARS_USER=$scratch/Makevars
unset METIS_PREFIX DECOGRAPHON_OPENMP
printf '%s\n' "CC = $root/.ci/steps/clang-macos" 'SHLIB_OPENMP_CFLAGS =' \
  'CFLAGS = -O2 -Wall -Wextra -Wpedantic -Wstrict-prototypes -Werror' >"$R_MAKEVARS_USER"
omp_header=$(clang -print-resource-dir)/include/omp.h
omp_runtime=$(clang -print-file-name=libomp.so.5)

# A machine with nothing installed. Its own folders hide those of this system.
new_mac() {
  rm -rf "$MAC" && mkdir -p "$MAC"/{bin,include,lib}
  echo '#error not installed' | tee "$MAC/include/metis.h" >"$MAC/include/omp.h"
  echo 'not installed' | tee "$MAC/lib/libmetis.so" >"$MAC/lib/libomp.so"
}

# put PREFIX HEADER LIBRARY: the library loses its version number.
put() {
  mkdir -p "$1"/{include,lib}
  cp "$2" "$1/include/"
  cp "$3" "$1/lib/$(basename "${3%.so*}").so"
}
put_metis() { put "$1" /usr/include/metis.h "$(clang -print-file-name=libmetis.so)"; }
put_openmp() { put "$1" "$omp_header" "$omp_runtime"; }

# expect_configure LINE...: configure prints these.
expect_configure() {
  local said line
  copy_package "$scratch/source"
  said=$(cd "$scratch/source" && PATH=$MAC/bin:$PATH sh configure)
  for line in "$@"; do
    grep -qF "$line" <<<"$said" || die "$said" "Expected: $line"
  done
}

# expect_build OPENMP: TRUE or FALSE.
expect_build() {
  install_copy "$scratch/$1" --no-docs --no-byte-compile
  R_LIBS=$scratch/$1:$R_LIBS Rscript .ci/steps/clang.R "$1" | diff "$scratch/gcc" - ||
    die "With openmp = $1, clang's build differs from GCC's."
}
Rscript .ci/steps/clang.R TRUE >"$scratch/gcc"

echo "Nothing installed"
new_mac
expect_configure "METIS: not found" "OpenMP: not available"

echo "OpenMP where R looks, and METIS from Homebrew on Intel"
put_openmp "$MAC" && put_metis "$MAC/usr/local"
expect_configure "METIS: found in /usr/local" "OpenMP: found with -Xclang -fopenmp"

echo "R's own runtime, and a Homebrew of the user's own"
new_mac
printf '#!/bin/sh\necho "%s"\n' "$MAC/my brew" >"$MAC/bin/brew" && chmod +x "$MAC/bin/brew"
put_openmp "$MAC/my brew/opt/libomp" && put_metis "$MAC/my brew"
cp "$omp_runtime" "$MAC/lib/libomp.so"
expect_configure "METIS: found in $MAC/my brew" "OpenMP: found with the header in $MAC/my brew"

echo "Homebrew on Apple silicon"
new_mac
put_openmp "$MAC/opt/homebrew/opt/libomp" && put_metis "$MAC/opt/homebrew"
expect_build TRUE

echo "A runtime that links, but lacks the compiler's symbols"
clang -shared -x c /dev/null -o "$MAC/opt/homebrew/opt/libomp/lib/libomp.so"
expect_build FALSE
