# What v0.1.0 left in a cluster. The CSV file beside this one is what its `jobshop get` fetched. Do not regenerate.
---
apiVersion: jobshop.dev/v1alpha1
kind: ScheduleProblem
metadata:
  creationTimestamp: "2026-12-24T08:41:39Z"
  generation: 2
  name: suspended
  namespace: stored
  resourceVersion: "285"
  uid: b54f4c36-6074-46bf-9e60-22753ca173cd
spec:
  algorithm:
    memetic:
      population: 2
      tabuMoves: 20
    name: memetic
  firstSeed: 1
  instance:
    configMapKeyRef:
      key: shop
      name: suspended-shop
  objectives:
  - makespan
  - totalWorkload
  seeds: 2
  stop:
    timeLimit: 1h0m0s
  suspend: true
status:
  algorithm: memetic
  bestMakespan: 250
  bestSeed: 2
  conditions:
  - lastTransitionTime: "2026-12-24T08:41:39Z"
    message: spec.suspend is set; 0 of 2 seeds finished, 0 running
    observedGeneration: 2
    reason: Suspended
    status: "False"
    type: Ready
  formatVersion: 1
  history:
  - seconds: 0
    value: 319
  - seconds: 0
    value: 296
  - seconds: 0
    value: 293
  - seconds: 0.01
    value: 274
  - seconds: 0.037
    value: 255
  - seconds: 0.037
    value: 250
  instanceHash: adc6b5b49345cbccf15e4ea07b02ef754294d22cdfba2f33b6d1ef68d193c15a
  lowerBound: 219
  minimised:
  - makespan
  - totalWorkload
  objectives:
    makespan: 250
    maxWorkload: 250
    totalWorkload: 969
  observedGeneration: 2
  optimal: false
  paretoSet:
  - distinctSchedules: 6
    objectives:
      makespan: 250
      maxWorkload: 250
      totalWorkload: 969
    seed: 2
  phase: Suspended
  runs:
  - iterations: 3422
    phase: Suspended
    reason: Interrupted
    replayable: false
    seconds: 2.119
    seed: 1
    value: 250
  - iterations: 2013
    phase: Suspended
    reason: Interrupted
    replayable: false
    seconds: 2.1
    seed: 2
    value: 250
  schedule:
  - end: 16
    job: J2
    machine: M5
    operation: O1
    start: 0
  - end: 24
    job: J4
    machine: M4
    operation: O1
    start: 0
  - end: 18
    job: J6
    machine: M1
    operation: O1
    start: 0
  - end: 60
    job: J1
    machine: M3
    operation: O1
    start: 0
  - end: 55
    job: J5
    machine: M5
    operation: O1
    start: 16
  - end: 89
    job: J3
    machine: M1
    operation: O1
    start: 18
  - end: 38
    job: J6
    machine: M4
    operation: O2
    start: 24
  - end: 44
    job: J4
    machine: M4
    operation: O2
    start: 38
  - end: 127
    job: J2
    machine: M4
    operation: O2
    start: 44
  - end: 123
    job: J5
    machine: M5
    operation: O2
    start: 55
  - end: 120
    job: J6
    machine: M3
    operation: O3
    start: 60
  - end: 155
    job: J4
    machine: M1
    operation: O3
    start: 89
  - end: 125
    job: J3
    machine: M3
    operation: O2
    start: 120
  - end: 130
    job: J2
    machine: M2
    operation: O3
    start: 127
  - end: 136
    job: J6
    machine: M4
    operation: O4
    start: 127
  - end: 139
    job: J5
    machine: M2
    operation: O3
    start: 130
  - end: 138
    job: J2
    machine: M5
    operation: O4
    start: 130
  - end: 181
    job: J1
    machine: M4
    operation: O2
    start: 136
  - end: 172
    job: J3
    machine: M5
    operation: O3
    start: 138
  - end: 151
    job: J5
    machine: M2
    operation: O4
    start: 139
  - end: 189
    job: J2
    machine: M2
    operation: O5
    start: 151
  - end: 166
    job: J4
    machine: M3
    operation: O4
    start: 155
  - end: 192
    job: J6
    machine: M1
    operation: O5
    start: 155
  - end: 229
    job: J3
    machine: M3
    operation: O4
    start: 172
  - end: 241
    job: J5
    machine: M4
    operation: O5
    start: 181
  - end: 196
    job: J1
    machine: M2
    operation: O3
    start: 189
  - end: 250
    job: J4
    machine: M1
    operation: O5
    start: 192
  - end: 203
    job: J1
    machine: M5
    operation: O4
    start: 196
  - end: 231
    job: J1
    machine: M2
    operation: O5
    start: 203
  - end: 247
    job: J3
    machine: M2
    operation: O5
    start: 231
  seeds:
    failed: 0
    running: 0
    succeeded: 0
    total: 2
  solverVersion: v0.1.0
  sweep:
    id: suspended-7de35f67ca
    input:
    - suspended-7de35f67ca-input-bcfb71586d2ab0728a66
    sourceHash: 25686e286ebf45603fef-a5a303f23d159e2a55cd
    startTime: "2026-12-24T08:41:39Z"
    workHash: 34ad4edf6f123192fea8055e89e25e1fd89a8a24efb329e8acea2c224498fd1e
---
apiVersion: batch/v1
kind: Job
metadata:
  annotations:
    jobshop.dev/defaults: c39cb93ee5bda1e79087
    jobshop.dev/problem: suspended
    jobshop.dev/seeds: 1-2
    jobshop.dev/settings: d295fb5720368d4c1093
  creationTimestamp: "2026-12-24T08:41:39Z"
  generation: 2
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: suspended
    jobshop.dev/sweep: suspended-7de35f67ca
  name: suspended-7de35f67ca-5421f5
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: suspended
    uid: b54f4c36-6074-46bf-9e60-22753ca173cd
  resourceVersion: "284"
  uid: d06e371a-6f34-4ecd-8064-dc8140c9ee17
spec:
  backoffLimit: 2147483647
  backoffLimitPerIndex: 2
  completionMode: Indexed
  completions: 2
  manualSelector: false
  parallelism: 2
  podFailurePolicy:
    rules:
    - action: Ignore
      onPodConditions:
      - status: "True"
        type: DisruptionTarget
    - action: Ignore
      onExitCodes:
        containerName: solver
        operator: In
        values:
        - 75
        - 143
  podReplacementPolicy: Failed
  selector:
    matchLabels:
      batch.kubernetes.io/controller-uid: d06e371a-6f34-4ecd-8064-dc8140c9ee17
  suspend: true
  template:
    metadata:
      annotations:
        consul.hashicorp.com/connect-inject: "false"
        jobshop.dev/problem: suspended
        linkerd.io/inject: disabled
        sidecar.istio.io/inject: "false"
      labels:
        app.kubernetes.io/managed-by: jobshop
        batch.kubernetes.io/controller-uid: d06e371a-6f34-4ecd-8064-dc8140c9ee17
        batch.kubernetes.io/job-name: suspended-7de35f67ca-5421f5
        controller-uid: d06e371a-6f34-4ecd-8064-dc8140c9ee17
        job-name: suspended-7de35f67ca-5421f5
        jobshop.dev/problem: suspended
        jobshop.dev/sweep: suspended-7de35f67ca
        kuma.io/sidecar-injection: disabled
        sidecar.istio.io/inject: "false"
    spec:
      automountServiceAccountToken: true
      containers:
      - args:
        - --sweep=suspended-7de35f67ca
        - --input=suspended-7de35f67ca-input-bcfb71586d2ab0728a66
        - --seeds=1-2
        - --threads=1
        env:
        - name: POD_NAMESPACE
          valueFrom:
            fieldRef:
              apiVersion: v1
              fieldPath: metadata.namespace
        - name: POD_NAME
          valueFrom:
            fieldRef:
              apiVersion: v1
              fieldPath: metadata.name
        image: solver:1
        imagePullPolicy: IfNotPresent
        name: solver
        resources:
          requests:
            cpu: "1"
            memory: 64Mi
        securityContext:
          allowPrivilegeEscalation: false
          capabilities:
            drop:
            - ALL
          readOnlyRootFilesystem: true
        terminationMessagePath: /dev/termination-log
        terminationMessagePolicy: FallbackToLogsOnError
      dnsPolicy: ClusterFirst
      enableServiceLinks: false
      restartPolicy: Never
      schedulerName: default-scheduler
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      serviceAccount: suspended-7de35f67ca
      serviceAccountName: suspended-7de35f67ca
      terminationGracePeriodSeconds: 30
status: {}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  annotations:
    jobshop.dev/problem: suspended
  creationTimestamp: "2026-12-24T08:41:39Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: suspended
    jobshop.dev/sweep: suspended-7de35f67ca
  name: suspended-7de35f67ca
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: suspended
    uid: b54f4c36-6074-46bf-9e60-22753ca173cd
  resourceVersion: "223"
  uid: 05601bbd-2b5e-44f4-9a63-fc6b4ff2e6d1
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: suspended-7de35f67ca
subjects:
- kind: ServiceAccount
  name: suspended-7de35f67ca
  namespace: stored
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  annotations:
    jobshop.dev/problem: suspended
    jobshop.dev/seeds: 1-2
  creationTimestamp: "2026-12-24T08:41:39Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: suspended
    jobshop.dev/sweep: suspended-7de35f67ca
  name: suspended-7de35f67ca
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: suspended
    uid: b54f4c36-6074-46bf-9e60-22753ca173cd
  resourceVersion: "222"
  uid: c7f27721-9214-40d5-9f9e-5dee16c086dc
rules:
- apiGroups:
  - ""
  resourceNames:
  - suspended-7de35f67ca-input-bcfb71586d2ab0728a66
  resources:
  - configmaps
  verbs:
  - get
- apiGroups:
  - jobshop.dev
  resourceNames:
  - suspended-7de35f67ca-1
  - suspended-7de35f67ca-2
  resources:
  - solverruns/status
  verbs:
  - get
  - update
---
apiVersion: v1
kind: ServiceAccount
metadata:
  annotations:
    jobshop.dev/problem: suspended
  creationTimestamp: "2026-12-24T08:41:39Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: suspended
    jobshop.dev/sweep: suspended-7de35f67ca
  name: suspended-7de35f67ca
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: suspended
    uid: b54f4c36-6074-46bf-9e60-22753ca173cd
  resourceVersion: "221"
  uid: 17181946-6025-40a8-a65b-2ca022bcd48a
---
apiVersion: v1
binaryData:
  data: SlNJAfICH4sIAAAAAAAA/0yQzW7bMBCE736KwZ5VQPyn9QptLr30UPTAyEzMWhKFkC4QGHr3Ysm0CHwwNeQ3O7MWBvJkIKFgR2g4BwkNbWBgWRdQ/MeygYOA8JD881AwndXwGgbCNh/vWVCN9bJJzHoI2HNjFbP+3FgDM0LAifbQQEOobsl3SjdAG75zzVKzIOxHaMmE1I3gMsr2oJqn2QZ7AQUhGmw4vPs3WZ05Ym/sPDf2/dUIiR5VfDSSPYCGHU99LW0PrtcXXN91wvu+Syb0GboZGXiepdzpQWWPM00PSlupYZsjn+e8vaTXp7B/je/f4wtLW1gjTVTuZY/bJV6+lGveaaBbfGeZP45joLC85rdUr+snZo1rrGmm4f9petCe9/sSasobTXKgGp7vT/lPLDTJkY3y8+8419SUn7SGWyx72GigmmtYfuS325LDhX4NVGre2bGmNX5La6o0kbiO61joOI7T3wAAAP//tTE1UFQCAAA=
immutable: true
kind: ConfigMap
metadata:
  annotations:
    jobshop.dev/problem: suspended
  creationTimestamp: "2026-12-24T08:41:39Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: suspended
    jobshop.dev/sweep: suspended-7de35f67ca
  name: suspended-7de35f67ca-input-bcfb71586d2ab0728a66
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: suspended
    uid: b54f4c36-6074-46bf-9e60-22753ca173cd
  resourceVersion: "216"
  uid: d217479a-cb82-44ee-9509-01220a5422b7
---
apiVersion: v1
data:
  shop: |
    6 5 2
    5 2 3 60 4 77 2 4 45 5 65 2 1 35 2 7 2 5 7 1 18 2 2 28 3 52
    5 2 4 84 5 16 2 3 88 4 83 2 1 82 2 3 2 5 8 1 69 2 2 38 3 89
    5 2 5 50 1 71 2 3 5 4 13 2 4 82 5 34 2 2 45 3 57 2 1 42 2 16
    5 2 3 25 4 24 2 4 6 5 36 2 5 74 1 66 2 2 81 3 11 2 1 58 2 79
    5 2 5 39 1 87 2 4 78 5 68 2 1 50 2 9 2 2 12 3 88 2 3 57 4 60
    5 2 1 18 2 75 2 4 14 5 79 2 2 88 3 60 2 3 49 4 9 2 5 89 1 37
kind: ConfigMap
metadata:
  creationTimestamp: "2026-12-24T08:41:38Z"
  labels:
    jobshop.dev/instance: "true"
  name: suspended-shop
  namespace: stored
  resourceVersion: "214"
  uid: 15ba46d5-f75f-4e5b-83e9-b414c2c14fc6
---
apiVersion: jobshop.dev/v1alpha1
kind: SolverRun
metadata:
  annotations:
    jobshop.dev/problem: suspended
  creationTimestamp: "2026-12-24T08:41:39Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: suspended
    jobshop.dev/sweep: suspended-7de35f67ca
  name: suspended-7de35f67ca-1
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: suspended
    uid: b54f4c36-6074-46bf-9e60-22753ca173cd
  resourceVersion: "247"
  uid: 20b231b7-2ee3-4680-a2ec-44c3f285a6a5
spec:
  problem: suspended
  seed: 1
status:
  iterations: 3422
  outcome: SlNPAR+LCAAAAAAAAP/M2GVYVO3+L/DFYhwWS6RTUEEJCWmkRVpCkA5pGYYOKQElhlRAUgEpKWmQkBxASUFEYhDpkgYBKelz4fPss895/d+P+z8vZq6ZefGZ3/eedV/fe/njCQiaWwqiLK1uWvHxC/CJ8luhzEV4hYRQIqIofiEUn5WliKi5iDm/IMrKQoBfFCVi/gBlzv+An19QUFTEypIPRa3k6IZ6+NDd2Q1lCWCFouPf4/mXH34nIYqIh08Qu7UkXYiPu0rvEbHJKYhERPbhIPQMUT7fcm0bH4CJtvGBCCoglmQbHyCKIWqLn5EPRjf1aa743m7ycQ0+4rEv7UzlyDcxo1O1xkUJXNnAYZxH6kiGGjAkNcswDEIAEgEjQQgJI0AIBiAkiECAAADBSAABACAIgCAIAsDfL7/fAuDvL/4nDxgEkBACCYMQjESAMAQCCAhEwggIQAJ/zIVA+M+6Zzn/33lBCImAAPgPzvu3ezbuPz0vUTwCeEMFbBNv4wO0nEH1BHT5LXi4CWUcyZckAj3dsAO1890UV/3Gv6uujV/VQdM362Rvi78IwbFD0jxK12uv+HgUHZlz7FxvF1MlselYDFnwoSN5mC1XYmfDnOqD8eg/GGVW7CUF7bnYbE0nYPivcCEQgJFnKwogkGd/awgGEWdL/P9OCfx7SuB/nu5f4f533L/nhQAQcUYjzz76x134bODfLgD9SfevnM9ihgAECEAIAIlA/uM5E5UjgEUqYJG4HAHwkqPAngauq4TfJTo9A04tCdsfNzjpMh7R+N2hrLQfEeawHJhfydJ35+S7VhW+R/aYtzW/iESlM4ovh4rpuwrNazGsvZqM62itZXA+WfZs1z56cXCtZmAsxp8l3X07soI2+MrmW3tj9Z6wXQyZe9nF4VitufUPop6KWQkS3Fltv44rjkgYqxt2yOqx8UvB6MyETp/dfYHIkeruix7KAHamb3KFfTbjFh/Fwpfu/fCNA46tAXS704pz3FYWlvGcdEf//tlVgkSCCAhEwAAAQACIBH/vSBAMwYi/94K/n/6VIvAfWr2/XQD+wy4IIZBI8C8WAYJnWyASghBn8B9zz9g/5iKgf7tIEAEiEfA/7hLVIYA8amCKuAQfwCDEvN3Gy0xV8aZivNifUBmA0jEp0T388+ceNZ+W2kmmE/BnPn+evkICPdLqpWN+Fg8PU3ICzoiQ8yYmy40GVUEXgpJuDl5CyRPDSEXbwRk94v0qXA4fbpfE8F0cJbYqgfSO/L7/EcqF/BQbWV/YpE9Tsvdm3cgslqb1bbJKzFU8up6Taxrf8HfoRllN9deShi/WhcdQe58jpJ+ESF9MRtDSN0H+Yd6F5fR+EeZ9yz+GGRR+8NzS6T25rLRU9SzPa47xiZIWDXoZyURvawDVFU0zda+hj360vWVVMqoeu41ZZvWzSKV7QxPKZo2wHZntjLq+tFrtWmZPzRVsyWupr8fPxfyQfpdB7DYXx3QIH/OA2I2xvIVGLiUm7qHtLMLecxncU9Go9X41LLeK4uN9/VspfOQ45VFJGjP+RA1SljwlVcHIpRiHhmRTwZ65NWZLIydB0tcpR6HPNwVvupsdSTCiRbgfq/U3H3iK1F+fdYEvyYp7pHsQLKvHSo4sfW19ulIneaBKfbQlfyApkU/lUBqUcMuaVmGlgC/htte0oGf5+XnpFW4RrYkuEpmKLGI6jtoZ2WTj7Un6sVS5nppxk201M4Wtvo/Ey12MigkfTE5asjQUJSL1zVnueSlW3mbZuzwRr9jnZbN1jrNSaXCt5vHLtB2ldzva7nT7X1XcpPD6REVl1TvxrThiHkeov2IaeJu+sav+WYIk/1u3o1Y3+qZtm2GDdkdxjM1p+K62QaNU5jP2I+3Ql43HdpLUOi61nvsrFQ461BKUOLSsjW76J/Zs7D5Ol/By/cFlDwK9QS6V3HlWUj3ByOXnn5aD9LYZL2vxERTpNW1Rf6U0pDGw5QC2Hjo2GjrxbGBj3rYa0rXgQKPTF/eTumbPo43NjV77VLEsaDUb7TvNtI6ufTHqCRxYXlmyMb5ENfVibzTVOLY6knHQW8vseojeLxWUgbkHezdmzzHSYqzZ7ZqG3rkHEQ5LwXpSaw94PQ580h5TWvrxojWKKE0sMYXXejfF76EI5KLxuL/EogzR71yi0z6hyqlYV3ekBlGzX6eSOtGAlXGUWxOPnI+VbPFVP5biZ+jJkAvjfsv41gpxcEJ4+IRN3AJV+60RItvZn6+ehUtK2+bhfPQG/IJtJRwZMHdjtOyaVcySWFPj7MaVfbkYBvPsu5wJXo19a3VgG0sOnrbWc+w0KiX72tvv6BKgZCfcse8IdVKQQo+PHVlPFWckiiydNV17rA59T5wPLuSWY78oPhxZqDqkzZN0pSmSEqVPeuVayECw2Z4/7hrgIAuWHR67a7ibuYvvhniEm70Hx+ZLPaSEZT7NhJp7krVhOCQ15LxcdgXZf6bd9Q7qujpR+SvRO28uEJNVuO5dyc+ich7f5Ald1CkVd/fhE4Jkzk0eEXZf0TRiaZowBT+Z0okjWdE0//cksrUKSP4AcuoK5Zyi4YDiqViTsmfWmBXTgyFsfwJm5kP4/hSbdaigUP1m/2JT6FDH0o1LzPhhpqSQro/5UliJmtZgYYLHsy7KhUhQMvEZCSFdqt05/vBQyZqXhXdQ4fenWntUmLqiGhaypGeJ30dT+NIb3Q9+GyNdu/Qz10Ykfm88edN7P/+FYbq7uheKIOFOlNcy2vZaQpH1FMd1T7XETGtTD3e+N4nrr7PLWP0PEiWkvpo0H80n1bv0sFmku74aNtoATvtHUm50+orTueym1JiZumUam6Yh5DuudAelpds/F2TwF8ZkEGf6xMx/NcikzuM0ddktz2S2DuQ+1tnOknRrYro+45Ut3rFazkSOyK2Cyj5FBTsUiJhFf3GKcC9ceWidj2tFFcE6yV2sH4iLdaUOWUWdJItxVZbuW+RtJcRtyur0N1Leatfy3eFdqH1rcrJs81Oz6S22pPdWcdDXslB7PtqnDf5V6sQ+8xF6w1VwYPlH5dWX1XUPhBHKXxqrCSsv0h8xxNVenM2GbxYi6niii2eY37ypX3Cqq2JK72gww+tSVnI6aCDMPZB25L3VdDNPtdukobpJ2DVz9lLvvQ/72TZ432apmnery3hFOLabX+MPJqjlFLVQ2CvMW6hNtIiTTrgojUS0rih0WAwuodsS7WhDQuV02rEkGV3XJ3Ta5WjNLyhgXndQkD9qCJGP7tS4j8J2eH7pcnnYFLls9PST7A23H54luZ9kDwVe9CDMuycxUvlzGzndOdBrvNtPb31+xGEdMpr0+LNAdHDVlbHlzwvlG5TLbMo9zQXa1QUr1T0YAnYHpBn6i33ehzCsj2Hv9ki2f51pc6/v57SbpTlrvQaMpudNvfX79uQWPKIqwvpusF353PfFvj9GNoyTd3qun95NSJfxvfzAUJSIoqAk8qv3wNUcNp+6Iarcq4O6vtXfrhhl7l70lhm7OzlyOJbCOGE0MOz4s19+IuRdKbXDaM7EzxqDgCbekwnsi2YK1uP4STF/aW25uuHJ7DueUSEFpFP7nmavdVLCp9hxEm3TtSzf23wKmDimD78/mrvAt3cELiaoBl2qWR5ewmvWusnaIrvcVHCN9ijQcOX4O+4iUmBgpVFYtbK59saP1bdD9fdgmvWIK5ddZo/81pmbjJvnsi5sst+Jp6iE6LfYf7jXatjobadOMjnoK5LtVID7006NLDtXRhlvGvFz7SRspza81vu81/VyTxbb+W3vSo61S3IpyS+ja1M9k7Oyv8qft9Il5Rb+yvbcO5aWWNtfXpQaMJixP7hnmuBIqEF5HES21b5OTnCyZ791UnaYfvLV/Sm2fODgFP5dR5AwEkBAMOKsYSChs/4FQyB0VgX/OmT+/3XkP3VY+Jf7Fwv/MffsbP1fcf9iwT/uwsg/7xJ9RADR1EAXMRYf+IGPipzDhozX4CmPJsv3fnIFiYyMJIrJ1/GFD6r76+6tnlu3KLuLvQFDJCsL+PuU7yFFs9vEGxItUBIjFUuSeCG8S/ZMoGYJQaa+zlEqxh1Ann6XxSD44Cu58t2czVytKXLdq8u8G05UFOYL14K00crUUWt3XDrZaqnb6ilVVS61U5NcGyiGBSep2XYxX/wqFWgS4rTE2oZtaDNGPZ8q8XDQDRKL3Xe+XkKfF/rzCmJniP7pEKNhiNwB/fwLhYPNBU6G5TTTG9G3vC5XiKTTJQStXuZhIXHn09NlVNd7/6jhqgUTuXsDh+ZPL6bL7ttIXqVSJhEiCx+GuDKmmvz2KfqHn5my9oND1j7fZR4qKOgQFLNn5ntaZOTg7sRs57yQLv8gjrm4v6Ru8g2KJdJTvYmTk4y1Mb9Ox/5tDusrkx+p/uVEbFHZU86bto5s5uIazL+IJK+/Uo296cuVxKHU446ZL/PinJIhYHMNtuSyOtAyjQsf5rJ+VQ9N3nlxY4HMjWzlcSF3uJVvu0qSPE8dtrJpVeYLT11pVoVMGJlAVtY3OD2+SQBbLSR4nOwl+N2ppxN5NCIofefYFyf7SujB4lGefOa+EOeYcVFSidZNtnhuDIsqqWgMnWoHO4GsGHVuboxEfLDYrws/szQvCIofmoXxBMZgxFUv9KfIBDbfun/Fz1tqLlwaZ6SEMjovIkOdbodfoP9a9nNl7W5Kt5RcLyFbSNuypbwNAb4paUuoAsf7vHxygV4FJQoeuJ6QSVlc9JfPmtVnFaPE6Hk9xTmVt++ExR0vPVJDr3AUMJA1q41z8rv2mPmqO/A5ohN4WzTyUhgqKLSmNMbFTxmqWWw0V2QmcMoWXpoX40bn4PACTacnLamHxIWalpLNC42JY5oSHNx8QyICWnnttzFF49raqgp9by4YJ2hvHWEEKCwsdIIZeqnKCfT0UlLB4taVFT3B48f5KYf7+rf3HlgaGNy6f4V1SNhK0syIhR0z75vcY0y3nXEnhlvalOZ2oJCstqaZreyqg1ToPXMSKTfdOWEWC9bLUi+nGaUfqLeEBWGJFq0KVRXnueLY0ItzFVEZ3OvoMBqi3E+TVjZSGuGE9dqXbEOTzgNB7eH2pEE1ATMl6/YlkZTBNrJqTnagAC2hwa7zUYaTbuSukKsw9pvU3bQ212Ny9nJ18VI3x0bBR2rsx+6dL1rewfREni9EJ8mqybk8Iz9c/KDBkulJc9dHkiGG6VHAEcF84rVnPlz4rVF+3C/98gN4dCLVCvzsXSponbIp/Hnqlqbe50EBjM1pc4HzVgHWb+QwUUmYAJqAFs7Rh0EBlJyqEr/6+gLqSjY060lZMfPDLtN+PRWYpoTo9VcbREGbp3VmXu/Qwd2r4bVS7WPBdLh09hjDi6G09eSFx4ueodpd8Q8PaL1DHYvuU5zfMQkb9pf7uVr0Lqz45TC/T/d45DZLYPy+1feouwxyzKIbNdFDQciiQ0bV2Ba7YaoLas6xwgZh2fSEmnF8k36920/m48Erl0PYH8S8EDqAFoQb0xO31aXl5VJKE42jq2bXkjsSZTokv8+R2SVRhIlKVYK+qY47TwxbMhpTvy8atkfEE6VPKSu6RfE7pat1upa42BO/9k+4SYztkc5Yayhz2hMmykkLlMa9PH81Z8/2SBVvRC9HW55r9gNbWg66QAQsphjNidFryo9fZ3mzSdN3DRigztU15iu99Jw+1/XcRAyi3yM3UYNaKpe+Jtda3bl6eKYjl6yDWaBx6keeVUojW8MImC/1ABfOEuSXP2rxlKyiKL3kVFWCekozqtSo+N4CnnlkWam4HJJbbL5crW3IL2Lr4F1O3WsxuE6pahVYVWUFBqtyld4wFn2FqklFP+GVOjyr5qL4cd9Vbqc6IK+vWSBXoubO6QMhvuzYGv6dWtesasZ6548yGyK3p7GVL1dTBcJnsYz342tU7WwasjH7dya2jxqVEUOxUi88m+jRIVjRtpomkPdW42DSSfNH9bElBIt5y8kraUr1ByUt8u9wKhlCH1tDO+k8mtvU26bJClok8RTb5+4riycnxX5MZepaXeM91xnKbKw91HntUxAhP3rdPag7ws/l5AiZ/pnShMENshDoo55RI1GcN+yLPuEfMhYb72NndgovHMvAmYUGKttMfxm8dFp9j/Ku1lDyI7nKwO/sw3j10ogS9sPhqRTB6J7Z0hGGIv1XDuXYEYeawMwlgaaRnEz6zQ/c0mNHXYEJiyx+Yx86ykKGDoLHJudiN45resdkWpxKsQR2EwJZ6zVP45wnWZc4w8xlaieHQII5T7hv8raoTI+hMnIqGIfbisFJTg3iAptwQXHTP8uKzBUa66YL9XWEcIE0s7KP9m6HDF6eu6AubnjBx3zueeJoLFJyer6gb9W9IIV5IbNnd+0kkXjxTkGzy/w7msXcnWseKLuiH7eyJB/p16HXvUY30RmtyI1iGw5SS5WljV8R3ffz5YU2hTvXydPPfdw03c6K2XvCuFXyUJtLnupkizbMdv7D0fttgtzn2c67T3YonjHj852L291c3spXvqe7NzT1esPbUeMXmei86+lpxqEScveCu3Tz4a+WoWNOK90j/h67BWnjjeNXwooneXFEJzHcQgL8DI0nBHbMsvpS7SfOpMgTt4LRE/jfden3rXMYQEAADEIghIR/96d/3dP9Z2oaACP/N7gQBIJ/wEWekQgk9Ps3wACEAOAzGgL/eRf+Df9B9/8EAAD//8/WNPyOHQAA
  phase: Suspended
  pod: suspended-7de35f67ca-5421f5-0-1
  reason: Interrupted
  seconds: 2.119
  value: 250
---
apiVersion: jobshop.dev/v1alpha1
kind: SolverRun
metadata:
  annotations:
    jobshop.dev/problem: suspended
  creationTimestamp: "2026-12-24T08:41:39Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: suspended
    jobshop.dev/sweep: suspended-7de35f67ca
  name: suspended-7de35f67ca-2
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: suspended
    uid: b54f4c36-6074-46bf-9e60-22753ca173cd
  resourceVersion: "282"
  uid: 38c278f7-6c57-49af-a398-162d5b394289
spec:
  problem: suspended
  seed: 2
status:
  iterations: 2013
  outcome: SlNPAR+LCAAAAAAAAP/ElW9IU10cx3/+9nuO5znPxftAKWmQYFKmgu1u1mZvEpIwRCI0IejPcnfLsjIz34xqLJUsKQoFhYSgQSplEBRpmlRUKIushpH/XpRRFP2Bli9ELM6dUdFL3dw4XC4X7ud8P3x/53pjLFaH06o7XWtcZs1itmsu3WFbnZ2t2+y6lq2bXU6b3WFzaFbdtdui2XWbo1R3aKWaZrXabS6nWU/IP1ClV1YeqajSndCd7D11aLKz7bmqjPrEDM00qoN05vWyAfKOTP/rp+aOu8tnTM2n61NDJuBKyAQN8XBeDZlAOac8aHyVV+vue7rlw7H1fZ7DtdNZ5df6W9Pbd+xKLNgTPGtJ/hL0VQx3qy96feqt9wKZAE6CIZeLBEdghIIYBwACQARERIDZi3ELaDyYyy/MZUJyCSWWODJBHFj0uBxFdLlhzwvGDXtGHgWu0kjQEQ+huJAJlmTU3I5NbL8fExzfFFSftMSWbD05VfhfYFHK8bGJgo9jKcXupfeK/aF1TXXBVTw3Kz+tK9lTfWXakf4t7WFOgVr26F3dW0+iWunf0LmvLLXV46t+NjWSunHwfyzPXLl357gQwGVlmQAGSBxQ9pcRF4gk8I+U8CslzDnlTy4Z4KhyiYkF4cruhD1zMhYjFjXPIFPLt0aJq9wk8CdAIK7HBEr9pX73y6Qb6lCopvfNpJ7wPVDe0vP1al5JbldboHCiqDDj6OfRnM0N3sufLhzM/KddGOMmNymYUUsUQCDHHzij32Yv/J+/XaMAxuWUo0DpDKU9A82JRZQrqTCblxOC4EbgiOc1uMgEE7NcWRR5xvGIe5aKUR6v0jMYUBKR9azcIRhaDAOylXSi5OL2/U3u4aK1SdtWXH88RigYcIbCOA4FciTjGwBE8LeNeZwVZEySkTMmEA0hwEEWj4tIcn8EAAD//6TKBT19CQAA
  phase: Suspended
  pod: suspended-7de35f67ca-5421f5-1-4
  reason: Interrupted
  seconds: 2.1
  value: 250
