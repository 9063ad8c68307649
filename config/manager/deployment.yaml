apiVersion: apps/v1
kind: Deployment
metadata:
  name: manager
  namespace: system
spec:
  replicas: 2
  selector:
    matchLabels: &labels
      app.kubernetes.io/name: jobshop
      app.kubernetes.io/component: manager
  template:
    metadata:
      labels: *labels
    spec:
      serviceAccountName: manager
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: *labels
      containers:
        - name: manager
          image: ghcr.io/jobshop-operator/jobshop/manager:v0.1.0
          args:
            - --leader-elect
            - --health-probe-bind-address=:8081
            - --metrics-bind-address=:8443
            - --solver-image=$(SOLVER_IMAGE)
          env:
            - name: SOLVER_IMAGE
              value: ghcr.io/jobshop-operator/jobshop/solver:v0.1.0
            - name: GOMEMLIMIT
              value: 200MiB
          ports:
            - {name: health, containerPort: 8081}
            - {name: metrics, containerPort: 8443}
          livenessProbe:
            httpGet: {path: /healthz, port: health}
            periodSeconds: 20
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: health}
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: {cpu: 50m, memory: 128Mi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
