# All that `jobshop submit`, `get` and `history` need. Bind it in a namespace: it reaches every ConfigMap there.
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: submitter
rules:
  - apiGroups: [jobshop.dev]
    resources: [scheduleproblems]
    verbs: [create, get, list, patch]
  - apiGroups: [jobshop.dev]
    resources: [solverruns]
    verbs: [get, list]
  - apiGroups: [""]
    resources: [configmaps]
    verbs: [create, delete, get, patch]
