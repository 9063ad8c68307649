image: {registry: registry.example.com/shop, tag: v9, pullPolicy: Always, pullSecrets: [one, two]}
namespaces: [plant-a, plant-b]
limits: {maxSeeds: 50, maxParallelism: 8, maxOperations: 1000000}
solver:
  image: example.com/solver@sha256:abc
  resources:
    requests: {cpu: 2, memory: 1Gi}
  nodeSelector: {pool: batch}
  tolerations: [{key: spot, operator: Exists}]
  priorityClasses: [low, high]
manager:
  extraArgs: [--workers=2]
  nodeSelector: {pool: system}
  tolerations: [{key: system, operator: Exists}]
  priorityClassName: high
metrics:
  readers: [{name: prometheus, namespace: monitoring}]
  certificateSecret: metrics-tls
  serviceMonitor: {enabled: true, labels: {release: prometheus}}
