#!/usr/bin/env bash
# Every .Call routine gives the same answer when R collects garbage at each allocation.
. "$(dirname "$0")/../setup.sh"
Rscript .ci/steps/gctorture.R
