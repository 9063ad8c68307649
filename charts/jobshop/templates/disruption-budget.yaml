apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ include "jobshop.name" . }}-manager
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "jobshop.labels" . | nindent 4 }}
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {{- include "jobshop.selector" . | nindent 6 }}
