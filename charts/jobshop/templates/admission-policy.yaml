{{- /* A release without any other cluster-scoped object may be installed by someone who cannot create one. */}}
{{- $clusterScoped := or (not .Values.namespaces) .Values.crds.install .Values.userRoles.install .Values.metrics.enabled }}
{{- $wanted := dig "install" true (.Values.admissionPolicy | default dict) }}
{{- if and $wanted $clusterScoped (semverCompare ">=1.30.0-0" .Capabilities.KubeVersion.Version) }}
{{- $policy := .Files.Get "generated/admission/policy.yaml" | fromYaml }}
{{- $name := printf "%s-%s" (include "jobshop.name" .) $policy.metadata.name }}
{{- $account := printf "system:serviceaccount:%s:%s-manager" .Release.Namespace (include "jobshop.name" .) }}
{{- $_ := set (first $policy.spec.matchConditions) "expression" (printf "request.userInfo.username == '%s'" $account) -}}
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicy
metadata:
  name: {{ $name }}
  labels: {{- include "jobshop.labels" . | nindent 4 }}
spec: {{- toYaml $policy.spec | nindent 2 }}
---
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicyBinding
metadata:
  name: {{ $name }}
  labels: {{- include "jobshop.labels" . | nindent 4 }}
spec:
  policyName: {{ $name }}
  validationActions: [Deny]
{{- end }}
