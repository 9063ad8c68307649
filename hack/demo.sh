#!/usr/bin/env bash
# Usage: hack/demo.sh MANIFEST
# Installs the chart in the current cluster, solves the manifest's problem and shows the result. `make demo` runs it.
set -euo pipefail
manifest=$1
namespace=jobshop-demo

show() {
  printf '\n$ %s\n' "$*"
  "$@"
}

installed=$(kubectl get deployments --all-namespaces --output name \
  --selector app.kubernetes.io/name=jobshop,app.kubernetes.io/component=manager)
if [[ $installed ]]; then
  echo "This cluster has the operator already; leaving it as it is."
else
  # A quarter of a core a seed lets several fit on a laptop's one node.
  show helm install jobshop charts/jobshop --namespace jobshop-system --create-namespace --hide-notes --wait \
    --set-string "image.registry=$REGISTRY,image.tag=$VERSION,solver.resources.requests.cpu=250m"
fi

kubectl create namespace $namespace --dry-run=client --output yaml | kubectl apply --filename - >/dev/null
kubectl label namespace $namespace --overwrite pod-security.kubernetes.io/enforce=restricted >/dev/null

show kubectl apply --namespace $namespace --filename "$manifest"
problem=$(kubectl get --namespace $namespace --filename "$manifest" --output 'jsonpath={.metadata.name}')
if ! show kubectl wait --namespace $namespace "scheduleproblem/$problem" --for condition=Ready --timeout 5m; then
  show kubectl get --namespace $namespace "scheduleproblem/$problem" --output 'jsonpath={.status.conditions}'
  exit 1
fi
show kubectl get --namespace $namespace scheduleproblems
show kubectl get --namespace $namespace solverruns
show jobshop get --namespace $namespace "$problem"
show jobshop get --namespace $namespace "$problem" --report bin/demo.html >/dev/null
printf '\nThe Gantt chart is in bin/demo.html.\n'
