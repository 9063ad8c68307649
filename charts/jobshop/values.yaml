# The images are <registry>/manager:<tag> and <registry>/solver:<tag>.
image:
  registry: ghcr.io/jobshop-operator/jobshop
  # Empty means the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  # Names of Secrets. Each must exist in the release's namespace and in every namespace that has problems.
  pullSecrets: []

# The namespaces whose problems are solved; empty means all. With a list, the manager has rights in those alone.
namespaces: []

# Caps on one problem.
limits:
  maxSeeds: 10000
  maxParallelism: 1000
  maxOperations: 200000
  # The instance's text, after decompression.
  maxInstanceBytes: 33554432

solver:
  # A full reference, for example with a digest, in place of image.registry and image.tag.
  image: ""
  # For problems that set none in spec.pod. Left out, the CPU request is one core and the memory
  # request follows from the instance's size.
  resources: {}
  # For all solver pods. A problem's own selector wins for the keys that it names, and its tolerations are added.
  nodeSelector: {}
  tolerations: []
  # The only priority classes that problems may ask for. Empty means all but those whose names start with system-.
  priorityClasses: []

manager:
  # A full reference, for example with a digest, in place of image.registry and image.tag.
  image: ""
  # One replica holds the lease and works; the others stand by.
  replicas: 2
  resources:
    requests: {cpu: 50m, memory: 128Mi}
    limits: {memory: 1Gi}
  # GOMEMLIMIT: the manager collects garbage harder near this. Keep it below the memory limit.
  softMemoryLimit: 200MiB
  extraArgs: []
  podLabels: {}
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  priorityClassName: ""

metrics:
  # Served over HTTPS to those who may get the non-resource URL /metrics.
  enabled: true
  # Service accounts that are granted this right, each as {name: ..., namespace: ...}.
  readers: []
  # A TLS Secret to serve with. Empty means a self-signed certificate.
  certificateSecret: ""
  serviceMonitor:
    # Needs the Prometheus Operator.
    enabled: false
    labels: {}
    interval: 30s
    # A Secret in the release's namespace whose key `token` may read the metrics. Empty means that the chart makes a
    # service account for this alone, and a Secret with its token.
    tokenSecret: ""
    # Empty means no verification, which a self-signed certificate cannot pass.
    tlsConfig: {}

crds:
  # The CRDs upgrade with the chart and stay on uninstall. Turn off in all but one release of a cluster.
  install: true

userRoles:
  # Viewer and editor ClusterRoles, aggregated into the built-in view, edit and admin, and one for `jobshop submit`.
  install: true

admissionPolicy:
  # Lets the manager write only objects with its labels. It is left out before Kubernetes 1.30, and from a release
  # that has no other cluster-scoped object.
  install: true
