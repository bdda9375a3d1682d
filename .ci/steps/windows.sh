#!/usr/bin/env bash
# With the flags of configure.win, mingw-w64 compiles all the C without a warning, and links the
# core.
. "$(dirname "$0")/../setup.sh"
need_tools gcc-mingw-w64-x86-64-win32
read -ra headers < <(r_headers)
copy_package "$scratch"
mkdir -p "$scratch/metis/include" && cp /usr/include/metis.h "$scratch/metis/include"
cd "$scratch"
METIS_PREFIX=$scratch/metis sh configure.win
cd src

# R's headers are those of this system, and its rules for Windows set these variables.
quietly make -f Makevars CC=x86_64-w64-mingw32-gcc SHLIB=objects SHLIB_OPENMP_CFLAGS=-fopenmp \
  CPPFLAGS="\$(PKG_CPPFLAGS) ${headers[*]}" \
  CFLAGS='$(PKG_CFLAGS) -O2 -Wall -Wextra -Wpedantic -Wstrict-prototypes -Werror' \
  --eval='.SECONDEXPANSION:' --eval='objects: $$(OBJECTS)' objects
x86_64-w64-mingw32-gcc -c core/start/metis.c -o core/start/metis.o # no library of METIS is at hand
x86_64-w64-mingw32-gcc -shared -fopenmp core/*/*.o -o core.dll
