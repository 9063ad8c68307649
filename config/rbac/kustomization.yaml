apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - service_account.yaml
  - role.yaml # generated from the markers in controllers/
  - leader_election_role.yaml
  - metrics_auth_role.yaml
  - bindings.yaml
  - metrics_reader_role.yaml
  - viewer_role.yaml
  - editor_role.yaml
  - submitter_role.yaml
