apiVersion: v1
kind: ServiceAccount
metadata:
  name: nightly
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: nightly
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: jobshop-submitter}
subjects:
  - {kind: ServiceAccount, name: nightly}
---
apiVersion: batch/v1
kind: CronJob
metadata:
  name: nightly
spec:
  schedule: "0 4 * * *"
  timeZone: Europe/Berlin
  concurrencyPolicy: Forbid
  startingDeadlineSeconds: 7200
  jobTemplate:
    spec:
      # Submitting the same export again solves nothing again, so a pod may be repeated.
      backoffLimit: 2
      activeDeadlineSeconds: 7200
      podFailurePolicy:
        rules:
          # Another try cannot mend a wrong flag, a missing or refused export, or a plan that was not found.
          - action: FailJob
            onExitCodes: {containerName: submit, operator: In, values: [2, 3, 5]}
      template:
        spec:
          restartPolicy: Never
          serviceAccountName: nightly
          securityContext:
            runAsNonRoot: true
            seccompProfile: {type: RuntimeDefault}
          containers:
            - name: submit
              image: ghcr.io/jobshop-operator/jobshop/jobshop:v0.1.0
              args:
                - submit
                - /exports/orders.csv
                - --name=plant
                - --mapping=/mapping/mapping.yaml
                - --max-age=20h
                - --now=latest
                - --max-vanished=25%
                - --history-limit=7
                - --objectives=weightedTardiness
                - --seeds=4
                - --time-limit=5m
                - --timeout=30m
                - --output=/plans/plan.xlsx
                - --output=/plans/plan.html
                - --output=/plans/plan.csv
              terminationMessagePolicy: FallbackToLogsOnError
              resources:
                requests: {cpu: 100m, memory: 128Mi}
              securityContext:
                allowPrivilegeEscalation: false
                readOnlyRootFilesystem: true
                capabilities: {drop: [ALL]}
              volumeMounts:
                - {name: exchange, mountPath: /exports, subPath: exports, readOnly: true}
                - {name: exchange, mountPath: /plans, subPath: plans}
                - {name: mapping, mountPath: /mapping}
                - {name: scratch, mountPath: /tmp}
          volumes:
            # A share that the ERP reaches too. User 65532 must be able to read exports/ and to write plans/.
            - name: exchange
              persistentVolumeClaim: {claimName: erp-exchange}
            - name: mapping
              configMap: {name: nightly-mapping}
            - name: scratch
              emptyDir: {}
