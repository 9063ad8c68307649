{{- if .Values.metrics.enabled -}}
apiVersion: v1
kind: Service
metadata:
  name: {{ include "jobshop.name" . }}-metrics
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "jobshop.labels" . | nindent 4 }}
spec:
  selector: {{- include "jobshop.selector" . | nindent 4 }}
  ports:
    - {name: metrics, port: 8443, targetPort: metrics}
{{- end }}
{{- $monitor := .Values.metrics.serviceMonitor }}
{{- if $monitor.enabled }}
{{- if not .Values.metrics.enabled }}{{ fail "metrics.serviceMonitor.enabled needs metrics.enabled" }}{{ end }}
{{- $scraper := print (include "jobshop.name" .) "-scraper" }}
{{- if not $monitor.tokenSecret }}
---
apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ $scraper }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "jobshop.labels" . | nindent 4 }}
---
apiVersion: v1
kind: Secret
type: kubernetes.io/service-account-token
metadata:
  name: {{ $scraper }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "jobshop.labels" . | nindent 4 }}
  annotations: {kubernetes.io/service-account.name: {{ $scraper }}}
{{- end }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ include "jobshop.name" . }}-metrics
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- merge (include "jobshop.labels" . | fromYaml) ($monitor.labels | default dict) | toYaml | nindent 4 }}
spec:
  selector:
    matchLabels: {{- include "jobshop.selector" . | nindent 6 }}
  endpoints:
    - port: metrics
      scheme: https
      interval: {{ $monitor.interval }}
      authorization:
        credentials: {name: {{ $monitor.tokenSecret | default $scraper | quote }}, key: token}
      tlsConfig: {{- $monitor.tlsConfig | default (dict "insecureSkipVerify" true) | toYaml | nindent 8 }}
{{- end }}
