# The account with whose token Prometheus scrapes. Where kustomize adds no prefix, the names spell it out.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: scraper
---
apiVersion: v1
kind: Secret
type: kubernetes.io/service-account-token
metadata:
  name: scraper
  annotations: {kubernetes.io/service-account.name: jobshop-scraper}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: scraper
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: jobshop-metrics-reader}
subjects:
  - {kind: ServiceAccount, name: jobshop-scraper, namespace: jobshop-system}
