# Apply beside config/default where the Prometheus Operator is installed.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: jobshop-system
namePrefix: jobshop-
resources:
  - monitor.yaml
  - scraper.yaml
