#!/usr/bin/env bash
# Without METIS and OpenMP the package installs, fits, and says what is missing.
. "$(dirname "$0")/../setup.sh"
install_copy "$scratch" --no-docs --configure-args='--without-metis --disable-openmp'
if ldd "$scratch/decographon/libs/decographon.so" | grep libmetis; then
  die "This build should not link to METIS."
fi
R_LIBS=$scratch:$R_LIBS Rscript .ci/steps/minimal.R
