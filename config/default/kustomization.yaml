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
