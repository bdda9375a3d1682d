#!/usr/bin/env bash
# R CMD check --as-cran on the tarball finds no error, warning or note.
. "$(dirname "$0")/../setup.sh"
need_tarball
# The library's debugging symbols alone would take it over the 5 MB that R before 4.5 remarks on.
check_tarball env _R_SHLIB_STRIP_=true R_STRIP_SHARED_LIB='strip --strip-debug'
