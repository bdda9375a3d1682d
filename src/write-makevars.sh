# Sourced by configure and configure.win, which set $metis_cflags, $metis_libs and $openmp.
objects=$(cd src && for file in *.c core/*.c; do printf '%s ' "${file%.c}.o"; done)
headers=$(cd src && echo *.h core/*.h)
cat >src/Makevars <<END
PKG_CPPFLAGS = $metis_cflags
PKG_CFLAGS = $openmp \$(C_VISIBILITY)
PKG_LIBS = $openmp $metis_libs
OBJECTS = $objects

all: \$(SHLIB)
\$(OBJECTS): $headers Makevars
END
