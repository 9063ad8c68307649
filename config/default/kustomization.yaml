# kubectl apply --server-side -k config/default
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: jobshop-system
namePrefix: jobshop-
labels:
  - pairs:
      app.kubernetes.io/name: jobshop
resources:
  - ../crd
  - ../rbac
  - ../manager
  - ../admission
transformers:
  # kustomize does not know that these kinds are cluster-scoped.
  - |-
    apiVersion: builtin
    kind: PatchTransformer
    metadata: {name: cluster-scoped-policy}
    target: {group: admissionregistration.k8s.io}
    patch: '[{"op": "add", "path": "/metadata/namespace", "value": ""}, {"op": "remove", "path": "/metadata/namespace"}]'
