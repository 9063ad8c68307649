# Editors write problems. Only the manager and the solver pods write runs and statuses.
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: editor
  labels:
    rbac.authorization.k8s.io/aggregate-to-edit: "true"
    rbac.authorization.k8s.io/aggregate-to-admin: "true"
rules:
  - apiGroups: [jobshop.dev]
    resources: [scheduleproblems]
    verbs: [create, delete, deletecollection, patch, update]
  - apiGroups: [jobshop.dev]
    resources: [scheduleproblems, scheduleproblems/status, solverruns, solverruns/status]
    verbs: [get, list, watch]
