apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - namespace.yaml
  - deployment.yaml
  - disruption_budget.yaml
  - metrics_service.yaml
configurations:
  - kustomizeconfig.yaml
