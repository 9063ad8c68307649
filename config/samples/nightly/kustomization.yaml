# A plan each night from an ERP's export. docs/nightly.md explains it.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - cronjob.yaml
configMapGenerator:
  - name: nightly-mapping
    files: [mapping.yaml]
