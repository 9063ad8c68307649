{{- $account := print (include "jobshop.name" .) "-manager" }}
{{- $manager := list (dict "name" $account "namespace" .Release.Namespace) -}}
apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ $account }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "jobshop.labels" . | nindent 4 }}

{{- range .Values.namespaces }}
{{- include "jobshop.role" (dict "root" $ "file" "role.yaml" "subjects" $manager "namespace" .) }}
{{- else }}
{{- include "jobshop.role" (dict "root" $ "file" "role.yaml" "subjects" $manager) }}
{{- end }}

{{- include "jobshop.role" (dict "root" $ "file" "leader_election_role.yaml" "subjects" $manager "namespace" .Release.Namespace) }}

{{- if .Values.metrics.enabled }}
{{- include "jobshop.role" (dict "root" $ "file" "metrics_auth_role.yaml" "subjects" $manager) }}
{{- $readers := .Values.metrics.readers | default list }}
{{- if and .Values.metrics.serviceMonitor.enabled (not .Values.metrics.serviceMonitor.tokenSecret) }}
{{- $readers = append $readers (dict "name" (print (include "jobshop.name" .) "-scraper") "namespace" .Release.Namespace) }}
{{- end }}
{{- include "jobshop.role" (dict "root" $ "file" "metrics_reader_role.yaml" "subjects" $readers) }}
{{- end }}

{{- if .Values.userRoles.install }}
{{- include "jobshop.role" (dict "root" $ "file" "viewer_role.yaml") }}
{{- include "jobshop.role" (dict "root" $ "file" "editor_role.yaml") }}
{{- include "jobshop.role" (dict "root" $ "file" "submitter_role.yaml") }}
{{- end }}
