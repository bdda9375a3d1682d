# Sourced by configure and configure.win, which set $metis_cflags, $metis_libs and $openmp.
objects=$(cd src && for file in ffi/*.c core/*/*.c; do printf '%s ' "${file%.c}.o"; done)

# Each header in src/ffi/ lists its .Call routines in a macro, and init.c registers them all.
{
  echo '/* Written by configure. */'
  (cd src && grep -l '^#define FFI_[A-Z_]*_ROUTINES' ffi/*.h) | sed 's/.*/#include "&"/'
  printf '#define FFI_ROUTINES(ROUTINE)'
  sed -n 's/^#define \(FFI_[A-Z_]*_ROUTINES(ROUTINE)\).*/ \1/p' src/ffi/*.h | tr -d '\n'
  echo
} >src/routines.h

headers=$(cd src && echo routines.h ffi/*.h core/*/*.h)
cat >src/Makevars <<END
PKG_CPPFLAGS = $metis_cflags
PKG_CFLAGS = $openmp \$(C_VISIBILITY)
PKG_LIBS = $openmp $metis_libs
OBJECTS = $objects

all: \$(SHLIB)
\$(OBJECTS): $headers Makevars
END
