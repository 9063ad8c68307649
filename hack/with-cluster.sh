#!/usr/bin/env bash
# Runs a command with KUBECONFIG set to a cluster that has both images. The Makefile calls this,
# after building the images, and sets CLUSTER, KIND_CLUSTER and PATH.
set -euo pipefail

case $CLUSTER in
local)
  exec bin/cluster -image bin/images/pause.tar -image bin/images/manager.tar -image bin/images/solver.tar "$@"
  ;;
kind)
  KUBECONFIG=$(mktemp)
  export KUBECONFIG
  trap 'rm -f "$KUBECONFIG"' EXIT
  kind get kubeconfig --name "$KIND_CLUSTER" >"$KUBECONFIG"
  for image in manager solver; do
    kind load image-archive --name "$KIND_CLUSTER" "bin/images/$image.tar"
  done
  "$@"
  ;;
existing)
  echo "Using the cluster of context $(kubectl config current-context)" >&2
  exec "$@"
  ;;
esac
