#!/usr/bin/env bash
# Usage: hack/verify-unchanged.sh COMMAND...
# Runs the command and fails if it changed the work tree. Uncommitted edits are no obstacle.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# An index of its own leaves what the developer has staged alone.
snapshot() {
  GIT_INDEX_FILE=$scratch/index git add --all
  GIT_INDEX_FILE=$scratch/index git write-tree
}

before=$(snapshot)
"$@"
after=$(snapshot)
if ! git --no-pager diff --stat --exit-code "$before" "$after"; then
  echo "These files were out of date. '$*' has rewritten them: commit the change." >&2
  exit 1
fi
