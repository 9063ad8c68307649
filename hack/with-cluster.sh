#!/usr/bin/env bash
# Runs a command with KUBECONFIG set to a cluster that has the images. The Makefile calls this,
# after building the images, and sets IMAGES, CLUSTER, KIND_CLUSTER and PATH.
set -euo pipefail

case $CLUSTER in
local)
  archives=()
  for image in pause $IMAGES; do
    archives+=(-image "bin/images/$image.tar")
  done
  exec bin/cluster "${archives[@]}" "$@"
  ;;
kind)
  KUBECONFIG=$(mktemp)
  export KUBECONFIG
  trap 'rm -f "$KUBECONFIG"' EXIT
  kind get kubeconfig --name "$KIND_CLUSTER" >"$KUBECONFIG"
  for image in $IMAGES; do
    kind load image-archive --name "$KIND_CLUSTER" "bin/images/$image.tar"
  done
  "$@"
  ;;
existing)
  echo "Using the cluster of context $(kubectl config current-context)" >&2
  exec "$@"
  ;;
esac
