#!/usr/bin/env bash
# Says at once, rather than after Kubernetes has compiled, why the local cluster cannot run here.
set -euo pipefail

refuse() {
  echo "The local cluster needs $1." >&2
  echo "Or use another: CLUSTER=kind, or CLUSTER=existing REGISTRY=... (see docs/development.md)." >&2
  exit 1
}

[[ $(uname) == Linux && $EUID == 0 ]] || refuse "root on Linux"
for program in containerd ctr runc ip iptables /usr/lib/cni/bridge; do
  command -v "$program" >/dev/null ||
    refuse "$program: apt-get install containerd runc containernetworking-plugins iproute2 iptables"
done
