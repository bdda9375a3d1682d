#!/usr/bin/env bash
# Every .Call routine gives the same answer when R collects garbage at each allocation.
. "$(dirname "$0")/../setup.sh"
echo "CFLAGS = -O0 -include '$root/.ci/steps/gctorture.h'" >"$scratch/Makevars"
R_MAKEVARS_USER=$scratch/Makevars install_copy "$scratch" --no-docs --no-byte-compile
R_LIBS=$scratch:$R_LIBS Rscript .ci/steps/gctorture.R
