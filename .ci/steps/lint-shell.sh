#!/usr/bin/env bash
# shellcheck on all shell scripts.
. "$(dirname "$0")/../setup.sh"
shellcheck --severity=warning --external-sources --source-path=SCRIPTDIR \
  .ci/run .ci/setup.sh .ci/steps/*.sh tools/demo tools/test tools/setup.sh \
  cleanup configure configure.win
