{{- $manager := .Values.manager -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "jobshop.name" . }}-manager
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "jobshop.labels" . | nindent 4 }}
spec:
  replicas: {{ $manager.replicas }}
  selector:
    matchLabels: {{- include "jobshop.selector" . | nindent 6 }}
  template:
    metadata:
      labels: {{- merge (include "jobshop.labels" . | fromYaml) ($manager.podLabels | default dict) | toYaml | nindent 8 }}
      {{- with $manager.podAnnotations }}
      annotations: {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      serviceAccountName: {{ include "jobshop.name" . }}-manager
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {{- include "jobshop.selector" . | nindent 14 }}
      {{- range $field, $value := pick $manager "affinity" "nodeSelector" "priorityClassName" "tolerations" }}
      {{- with $value }}
      {{ $field }}: {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- end }}
      {{- with .Values.image.pullSecrets }}
      imagePullSecrets:
        {{- range . }}
        - name: {{ quote . }}
        {{- end }}
      {{- end }}
      containers:
        - name: manager
          image: {{ include "jobshop.image" (list . "manager") | quote }}
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args:
            - --leader-elect
            - --health-probe-bind-address=:8081
            - --metrics-bind-address={{ ternary ":8443" "0" .Values.metrics.enabled }}
            - --solver-image={{ include "jobshop.image" (list . "solver") }}
            - --solver-image-pull-policy={{ .Values.image.pullPolicy }}
            {{- with .Values.image.pullSecrets }}
            - --solver-image-pull-secrets={{ join "," . }}
            {{- end }}
            {{- range $setting, $value := pick .Values.solver "nodeSelector" "resources" "tolerations" }}
            {{- with $value }}
            - {{ printf "--solver-%s=%s" (kebabcase $setting) (toJson .) | quote }}
            {{- end }}
            {{- end }}
            {{- with .Values.solver.priorityClasses }}
            - --solver-priority-classes={{ join "," . }}
            {{- end }}
            {{- with .Values.namespaces }}
            - --namespaces={{ join "," . }}
            {{- end }}
            {{- range $limit, $value := .Values.limits }}
            - --{{ kebabcase $limit }}={{ int64 $value }}
            {{- end }}
            {{- if .Values.metrics.certificateSecret }}
            - --metrics-cert-dir=/metrics-certificate
            {{- end }}
            {{- range $manager.extraArgs }}
            - {{ quote . }}
            {{- end }}
          {{- with $manager.softMemoryLimit }}
          env:
            - {name: GOMEMLIMIT, value: {{ . }}}
          {{- end }}
          ports:
            - {name: health, containerPort: 8081}
            {{- if .Values.metrics.enabled }}
            - {name: metrics, containerPort: 8443}
            {{- end }}
          livenessProbe:
            httpGet: {path: /healthz, port: health}
            periodSeconds: 20
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: health}
            periodSeconds: 5
            timeoutSeconds: 5
          resources: {{- toYaml $manager.resources | nindent 12 }}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
      {{- with .Values.metrics.certificateSecret }}
          volumeMounts:
            - {name: metrics-certificate, mountPath: /metrics-certificate, readOnly: true}
      volumes:
        - name: metrics-certificate
          secret: {secretName: {{ quote . }}}
      {{- end }}
