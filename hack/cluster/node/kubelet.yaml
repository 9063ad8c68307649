apiVersion: kubelet.config.k8s.io/v1beta1
kind: KubeletConfiguration

# Only the sandbox can reach the kubelet's port.
authentication:
  anonymous: {enabled: true}
  webhook: {enabled: false}
authorization: {mode: AlwaysAllow}
resolvConf: ""

# The machine is not ours: take it as it is, and do not manage its cgroups, memory or disk.
cgroupsPerQOS: false
enforceNodeAllocatable: []
evictionHard: {}
imageGCHighThresholdPercent: 100
failCgroupV1: false
failSwapOn: false

# Tests need not sit out minutes of back-off.
crashLoopBackOff: {maxContainerRestartPeriod: 5s}
