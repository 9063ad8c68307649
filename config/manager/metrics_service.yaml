apiVersion: v1
kind: Service
metadata:
  name: metrics
  namespace: system
  labels:
    app.kubernetes.io/component: manager
spec:
  selector:
    app.kubernetes.io/name: jobshop
    app.kubernetes.io/component: manager
  ports:
    - {name: metrics, port: 8443, targetPort: metrics}
