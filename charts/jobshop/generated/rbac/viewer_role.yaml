apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: viewer
  labels:
    rbac.authorization.k8s.io/aggregate-to-view: "true"
rules:
  - apiGroups: [jobshop.dev]
    resources: [scheduleproblems, scheduleproblems/status, solverruns, solverruns/status]
    verbs: [get, list, watch]
