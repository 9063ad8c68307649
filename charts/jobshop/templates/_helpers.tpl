{{/* The prefix of every name. It leaves room for the longest suffix within a DNS label. */}}
{{- define "jobshop.name" -}}
{{- ternary .Release.Name (print .Release.Name "-jobshop") (contains "jobshop" .Release.Name) | replace "." "-" | trunc 47 | trimSuffix "-" -}}
{{- end }}

{{- define "jobshop.selector" -}}
app.kubernetes.io/name: jobshop
app.kubernetes.io/component: manager
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "jobshop.labels" -}}
{{ include "jobshop.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | replace "+" "_" | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}

{{/* Takes (list $ "manager") or (list $ "solver"). */}}
{{- define "jobshop.image" -}}
{{- $root := first . }}
{{- $values := $root.Values }}
{{- (get $values (last .)).image | default (printf "%s/%s:%s" $values.image.registry (last .) ($values.image.tag | default $root.Chart.AppVersion)) -}}
{{- end }}

{{/*
A role of config/rbac under this release's name, from (dict "root" $ "file" FILE).
With "namespace" it is a Role there, otherwise a ClusterRole. With "subjects" it is bound to those service accounts.
*/}}
{{- define "jobshop.role" -}}
{{- $source := .root.Files.Get (print "generated/rbac/" .file) | fromYaml }}
{{- $name := printf "%s-%s" (include "jobshop.name" .root) $source.metadata.name }}
{{- $kind := ternary "ClusterRole" "Role" (empty .namespace) }}
{{- $labels := include "jobshop.labels" .root | fromYaml | merge ($source.metadata.labels | default dict) }}
{{- $metadata := dict "name" $name "labels" $labels }}
{{- with .namespace }}{{ $_ := set $metadata "namespace" . }}{{ end }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $kind }}
metadata: {{- toYaml $metadata | nindent 2 }}
rules: {{- toYaml $source.rules | nindent 2 }}
{{- with .subjects }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $kind }}Binding
metadata: {{- toYaml $metadata | nindent 2 }}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: {{ $kind }}, name: {{ $name }}}
subjects:
  {{- range . }}
  - {kind: ServiceAccount, name: {{ .name | quote }}, namespace: {{ .namespace | quote }}}
  {{- end }}
{{- end }}
{{- end }}
