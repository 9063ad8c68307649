# Apply beside config/default from Kubernetes 1.30 on, which brought this API.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namePrefix: jobshop-
labels:
  - pairs:
      app.kubernetes.io/name: jobshop
resources:
  - policy.yaml
  - binding.yaml
configurations:
  - kustomizeconfig.yaml
