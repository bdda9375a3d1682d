#!/usr/bin/env bash
# No compiler warning, with or without OpenMP and METIS. The core is C99 and sees no header of R.
. "$(dirname "$0")/../setup.sh"
read -ra headers < <(r_headers)
read -ra compile <<<"$(R CMD config CC) -c -O2 -Wall -Wextra -Wpedantic -Wstrict-prototypes -Werror"
copy_configured "$scratch"
cd "$scratch"
status=0
for openmp in -fopenmp -fno-openmp; do
  for metis in -DDG_HAVE_METIS -UDG_HAVE_METIS; do
    echo "$openmp $metis"
    "${compile[@]}" $openmp $metis -std=c99 src/core/*/*.c || status=1
    "${compile[@]}" $openmp $metis "${headers[@]}" src/init.c src/ffi/*.c || status=1
  done
done
exit $status
