# Sourced by configure and configure.win, which set $metis_cflags, $metis_libs, $openmp_cflags,
# $openmp_libs and $rounding.
objects=$(cd src && for file in init.c ffi/*.c core/*/*.c; do printf '%s ' "${file%.c}.o"; done)

# Each header in src/ffi/ lists its .Call routines in a macro, and init.c registers them all.
{
  echo '/* Written by configure. */'
  (cd src && grep -l '^#define FFI_[A-Z_]*_ROUTINES' ffi/*.h) | sed 's/.*/#include "&"/'
  printf '#define FFI_ROUTINES(ROUTINE)'
  sed -n 's/^#define \(FFI_[A-Z_]*_ROUTINES(ROUTINE)\).*/ \1/p' src/ffi/*.h | tr -d '\n'
  echo
} >src/routines.h

headers=$(cd src && echo routines.h ffi/*.h core/*/*.h)

# Replaces each @name@ by the value of $name. awk reads them from the environment, where a path's
# characters mean nothing special.
export metis_cflags metis_libs openmp_cflags openmp_libs rounding objects headers
awk -F@ '{
  for (i = 1; i <= NF; i++) printf "%s", (i % 2 ? $i : ENVIRON[$i])
  print ""
}' src/Makevars.in | sed '1s/.*/# Written by configure./' >src/Makevars
