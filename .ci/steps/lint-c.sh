#!/usr/bin/env bash
# clang-format and clang-tidy on all C.
. "$(dirname "$0")/../setup.sh"
read -ra headers < <(r_headers)
status=0
find src/init.c src/core src/ffi .ci -name '*.[ch]' -exec clang-format --dry-run --Werror {} + || status=1
copy_configured "$scratch" && cp .clang-tidy "$scratch"
for file in "$scratch"/src/{init.c,ffi/*.c} "$scratch"/src/core/*/*.c .ci/steps/*.c; do
  quietly clang-tidy --quiet "$file" -- -DDG_HAVE_METIS -Isrc "${headers[@]}" || status=1
done
exit $status
