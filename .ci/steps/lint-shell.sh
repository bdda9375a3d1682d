#!/usr/bin/env bash
# ShellCheck on all shell scripts.
# Advice to test each cd is left out, as the scripts run under set -e.
. "$(dirname "$0")/../setup.sh"
shellcheck --severity=warning --external-sources --source-path=SCRIPTDIR --exclude=SC2164 \
  .ci/run .ci/setup.sh .ci/steps/*.sh .ci/steps/clang-macos tools/demo \
  tools/precompute-vignettes tools/setup.sh tools/test cleanup configure configure.win
