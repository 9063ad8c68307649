apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - bases/jobshop.dev_scheduleproblems.yaml
  - bases/jobshop.dev_solverruns.yaml
