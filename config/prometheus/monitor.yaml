apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: metrics
  labels:
    app.kubernetes.io/name: jobshop
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: jobshop
      app.kubernetes.io/component: manager
  endpoints:
    - port: metrics
      scheme: https
      authorization:
        credentials: {name: jobshop-scraper, key: token}
      # The manager signs its own certificate at each start.
      tlsConfig: {insecureSkipVerify: true}
