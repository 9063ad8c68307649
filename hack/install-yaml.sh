#!/usr/bin/env bash
# Usage: hack/install-yaml.sh REGISTRY TAG DIRECTORY
# Writes into DIRECTORY an overlay of config/default that names those images, and prints its manifests.
set -euo pipefail
cd "$(dirname "$0")/.."
registry=$1 tag=$2 overlay=$3

mkdir -p "$overlay"
rm -rf "$overlay/base"
cp -R config "$overlay/base"
cat >"$overlay/kustomization.yaml" <<END
resources: [base/default]
images:
  - {name: ghcr.io/jobshop-operator/jobshop/manager, newName: "$registry/manager", newTag: "$tag"}
  - {name: ghcr.io/jobshop-operator/jobshop/solver, newName: "$registry/solver", newTag: "$tag"}
END
kubectl kustomize "$overlay"
