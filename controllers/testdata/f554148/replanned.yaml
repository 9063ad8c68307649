# What commit f554148 left in a cluster. The CSV file beside this one is what its `jobshop get` fetched. Do not regenerate.
---
apiVersion: jobshop.dev/v1alpha1
kind: ScheduleProblem
metadata:
  creationTimestamp: "2026-12-24T22:39:42Z"
  generation: 2
  name: replanned
  namespace: stored
  resourceVersion: "248"
  uid: 051d9a5c-e320-4c26-9bd0-910c3204bc38
spec:
  firstSeed: 1
  instance:
    clock:
      start: 2027-03-01T06:00
      timeZone: Europe/Berlin
    configMapKeyRef:
      key: orders.csv
      name: orders
    machines:
    - name: Mill
      setups:
      - duration: 30
        from: steel
        to: brass
      - duration: 20
        from: brass
        to: steel
    mapping:
      columns:
      - header: Cell
        role: machine
      - header: Minutes
        role: duration
        unit: minute
    shifts:
    - days:
      - Mon-Fri
      end: "14:00"
      start: "06:00"
  objectives:
  - weightedTardiness
  replan:
    frozenFor: 60
    now: 2027-03-01T08:00
  resultConfigMap: plan
  seeds: 1
  stop:
    iterations: 2
status:
  algorithm: memetic
  bestMakespan: 1510
  bestSeed: 1
  bestValue: 0
  conditions:
  - lastTransitionTime: "2026-12-24T22:39:45Z"
    message: weightedTardiness 0 is optimal; 1 of 1 seed succeeded
    observedGeneration: 2
    reason: Optimal
    status: "True"
    type: Ready
  formatVersion: 1
  history:
  - seconds: 0
    value: 0
  instanceHash: d6e1524343cc855ae920c606a447bb3a6e83e1e4340a695b1480487b42b638d4
  lastSchedule:
    configMaps:
    - replanned-ebf5ffbeac-schedule-12e013666da6752441be
    machines:
    - family: brass
      name: Mill
      since: 210
      sinceTime: "2027-03-01T09:30:00+01:00"
    sweep: replanned-ebf5ffbeac
  lowerBound: 1490
  minimised:
  - weightedTardiness
  movedOperations: 0
  objectiveBound: 0
  objectives:
    makespan: 1510
    maxWorkload: 470
    totalWorkload: 665
    weightedTardiness: 0
  observedGeneration: 2
  optimal: true
  paretoSet:
  - distinctSchedules: 1
    objectives:
      makespan: 1510
      maxWorkload: 470
      totalWorkload: 665
      weightedTardiness: 0
    seed: 1
  phase: Succeeded
  replan:
    assumedDone: 1
    assumedRunning: 2
    frozen: 1
    machines:
    - family: brass
      name: Mill
      since: 210
      sinceTime: "2027-03-01T09:30:00+01:00"
    now: 120
    nowTime: "2027-03-01T08:00:00+01:00"
    reported: 0
  replannedAt: 2027-03-01T08:00
  runs:
  - iterations: 2
    phase: Succeeded
    reason: BoundReached
    replayable: true
    seconds: 0.029
    seed: 1
    value: 0
  schedule:
  - end: 60
    endTime: "2027-03-01T07:00:00+01:00"
    family: brass
    job: A-2
    machine: Saw
    operation: saw
    start: 0
    startTime: "2027-03-01T06:00:00+01:00"
    state: assumedDone
  - end: 150
    endTime: "2027-03-01T08:30:00+01:00"
    family: steel
    job: A-1
    machine: Saw
    operation: saw
    start: 60
    startTime: "2027-03-01T07:00:00+01:00"
    state: assumedRunning
  - end: 210
    endTime: "2027-03-01T09:30:00+01:00"
    family: brass
    job: A-2
    machine: Mill
    operation: mill
    start: 60
    startTime: "2027-03-01T07:00:00+01:00"
    state: assumedRunning
  - end: 195
    endTime: "2027-03-01T09:15:00+01:00"
    family: steel
    job: A-3
    machine: Saw
    operation: saw
    start: 150
    startTime: "2027-03-01T08:30:00+01:00"
  - end: 350
    endTime: "2027-03-01T11:50:00+01:00"
    family: steel
    job: A-1
    machine: Mill
    operation: mill
    start: 230
    startTime: "2027-03-01T09:50:00+01:00"
  - end: 1510
    endTime: "2027-03-02T07:10:00+01:00"
    family: steel
    job: A-3
    machine: Mill
    operation: mill
    start: 350
    startTime: "2027-03-01T11:50:00+01:00"
  seeds:
    failed: 0
    running: 0
    succeeded: 1
    total: 1
  solverVersion: devel
  statistics:
    best: 0
    hits: 1
    mean: 0
    median: 0
    standardDeviation: 0
    worst: 0
  sweep:
    finishedFor: da532ff93edbbe07241d
    id: replanned-ebf5ffbeac
    input:
    - replanned-ebf5ffbeac-input-80ebf522dd199ddca16a
    sourceHash: 921e8e853c126da48f3e-871b4aecf71478a819ae
    startTime: "2026-12-24T22:39:44Z"
    workHash: 032857361cdf111e8072c0d48bb65f0a3761c5aaab047f21e06aef2114973eb4
---
apiVersion: batch/v1
kind: Job
metadata:
  annotations:
    jobshop.dev/attempt: ed04d76ebbc4c965b6f5
    jobshop.dev/defaults: c39cb93ee5bda1e79087
    jobshop.dev/parallelism: "1000"
    jobshop.dev/problem: replanned
    jobshop.dev/seeds: "1"
    jobshop.dev/settings: d295fb5720368d4c1093
    jobshop.dev/suspend: "false"
  creationTimestamp: "2026-12-24T22:39:45Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: replanned
    jobshop.dev/sweep: replanned-ebf5ffbeac
  name: replanned-ebf5ffbeac-87fba0
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: replanned
    uid: 051d9a5c-e320-4c26-9bd0-910c3204bc38
  resourceVersion: "238"
  uid: f825cd17-98d4-4946-afac-8d0553e6f648
spec:
  backoffLimit: 2147483647
  backoffLimitPerIndex: 2
  completionMode: Indexed
  completions: 1
  manualSelector: false
  parallelism: 1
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
      batch.kubernetes.io/controller-uid: f825cd17-98d4-4946-afac-8d0553e6f648
  suspend: false
  template:
    metadata:
      annotations:
        consul.hashicorp.com/connect-inject: "false"
        jobshop.dev/problem: replanned
        linkerd.io/inject: disabled
        sidecar.istio.io/inject: "false"
      labels:
        app.kubernetes.io/managed-by: jobshop
        batch.kubernetes.io/controller-uid: f825cd17-98d4-4946-afac-8d0553e6f648
        batch.kubernetes.io/job-name: replanned-ebf5ffbeac-87fba0
        controller-uid: f825cd17-98d4-4946-afac-8d0553e6f648
        job-name: replanned-ebf5ffbeac-87fba0
        jobshop.dev/problem: replanned
        jobshop.dev/sweep: replanned-ebf5ffbeac
        kuma.io/sidecar-injection: disabled
        sidecar.istio.io/inject: "false"
    spec:
      automountServiceAccountToken: true
      containers:
      - args:
        - --sweep=replanned-ebf5ffbeac
        - --input=replanned-ebf5ffbeac-input-80ebf522dd199ddca16a
        - --seeds=1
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
      serviceAccount: replanned-ebf5ffbeac
      serviceAccountName: replanned-ebf5ffbeac
      terminationGracePeriodSeconds: 30
      tolerations:
      - effect: NoExecute
        key: node.kubernetes.io/not-ready
        operator: Exists
        tolerationSeconds: 60
      - effect: NoExecute
        key: node.kubernetes.io/unreachable
        operator: Exists
        tolerationSeconds: 60
status: {}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  annotations:
    jobshop.dev/problem: replanned
  creationTimestamp: "2026-12-24T22:39:45Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: replanned
    jobshop.dev/sweep: replanned-ebf5ffbeac
  name: replanned-ebf5ffbeac
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: replanned
    uid: 051d9a5c-e320-4c26-9bd0-910c3204bc38
  resourceVersion: "237"
  uid: 1b8140f6-d2c4-4c69-8059-361060fea967
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: replanned-ebf5ffbeac
subjects:
- kind: ServiceAccount
  name: replanned-ebf5ffbeac
  namespace: stored
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  annotations:
    jobshop.dev/problem: replanned
    jobshop.dev/seeds: "1"
  creationTimestamp: "2026-12-24T22:39:44Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: replanned
    jobshop.dev/sweep: replanned-ebf5ffbeac
  name: replanned-ebf5ffbeac
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: replanned
    uid: 051d9a5c-e320-4c26-9bd0-910c3204bc38
  resourceVersion: "236"
  uid: e5019758-a923-44e4-959c-602c21786ae9
rules:
- apiGroups:
  - ""
  resourceNames:
  - replanned-ebf5ffbeac-input-80ebf522dd199ddca16a
  resources:
  - configmaps
  verbs:
  - get
- apiGroups:
  - jobshop.dev
  resourceNames:
  - replanned-ebf5ffbeac-1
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
    jobshop.dev/problem: replanned
  creationTimestamp: "2026-12-24T22:39:44Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: replanned
    jobshop.dev/sweep: replanned-ebf5ffbeac
  name: replanned-ebf5ffbeac
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: replanned
    uid: 051d9a5c-e320-4c26-9bd0-910c3204bc38
  resourceVersion: "235"
  uid: 56bed405-4f1a-44d5-8d79-fb0312022350
---
apiVersion: v1
data:
  orders.csv: |
    Order,Operation,Cell,Minutes,Family,Due,Customer
    A-1,saw,Saw,90,steel,2027-03-01 15:00,Aldgate Pumps
    A-1,mill,Mill,120,steel,2027-03-01 15:00,Aldgate Pumps
    A-2,saw,Saw,60,brass,2027-03-01 12:00,Brook Valves
    A-2,mill,Mill,150,brass,2027-03-01 12:00,Brook Valves
    A-3,saw,Saw,45,steel,2027-03-02 10:00,Aldgate Pumps
    A-3,mill,Mill,200,steel,2027-03-02 10:00,Aldgate Pumps
kind: ConfigMap
metadata:
  creationTimestamp: "2026-12-24T22:39:40Z"
  labels:
    jobshop.dev/instance: "true"
  name: orders
  namespace: stored
  resourceVersion: "213"
  uid: 1afaa033-7a42-409f-99e8-fad2d5c46cf3
---
apiVersion: v1
data:
  result.json: '{"formatVersion":1,"solverVersion":"devel","instanceHash":"d6e1524343cc855ae920c606a447bb3a6e83e1e4340a695b1480487b42b638d4","algorithm":"memetic","minimised":["weightedTardiness"],"replannedAt":"2027-03-01T08:00","replan":{"now":120,"nowTime":"2027-03-01T08:00:00+01:00","reported":0,"assumedDone":1,"assumedRunning":2,"frozen":1,"machines":[{"name":"Mill","family":"brass","since":210,"sinceTime":"2027-03-01T09:30:00+01:00"}]},"phase":"Succeeded","bestMakespan":1510,"bestSeed":1,"lowerBound":1490,"objectiveBound":0,"optimal":true,"objectives":{"makespan":1510,"weightedTardiness":0,"totalWorkload":665,"maxWorkload":470},"movedOperations":0,"schedule":[{"job":"A-2","operation":"saw","machine":"Saw","start":0,"end":60,"startTime":"2027-03-01T06:00:00+01:00","endTime":"2027-03-01T07:00:00+01:00","family":"brass","state":"assumedDone"},{"job":"A-1","operation":"saw","machine":"Saw","start":60,"end":150,"startTime":"2027-03-01T07:00:00+01:00","endTime":"2027-03-01T08:30:00+01:00","family":"steel","state":"assumedRunning"},{"job":"A-2","operation":"mill","machine":"Mill","start":60,"end":210,"startTime":"2027-03-01T07:00:00+01:00","endTime":"2027-03-01T09:30:00+01:00","family":"brass","state":"assumedRunning"},{"job":"A-3","operation":"saw","machine":"Saw","start":150,"end":195,"startTime":"2027-03-01T08:30:00+01:00","endTime":"2027-03-01T09:15:00+01:00","family":"steel"},{"job":"A-1","operation":"mill","machine":"Mill","start":230,"end":350,"startTime":"2027-03-01T09:50:00+01:00","endTime":"2027-03-01T11:50:00+01:00","family":"steel"},{"job":"A-3","operation":"mill","machine":"Mill","start":350,"end":1510,"startTime":"2027-03-01T11:50:00+01:00","endTime":"2027-03-02T07:10:00+01:00","family":"steel"}],"paretoSet":[{"objectives":{"makespan":1510,"weightedTardiness":0,"totalWorkload":665,"maxWorkload":470},"seed":1,"distinctSchedules":1}],"seeds":{"total":1,"running":0,"succeeded":1,"failed":0},"statistics":{"best":0,"mean":0,"median":0,"worst":0,"standardDeviation":0,"hits":1},"history":[{"seconds":0,"value":0}],"runs":[{"seed":1,"phase":"Succeeded","value":0,"iterations":2,"seconds":0.029,"reason":"BoundReached","replayable":true}]}'
  schedule.csv: |
    job,operation,machine,start,end,startTime,endTime
    A-2,saw,Saw,0,60,2027-03-01T06:00:00+01:00,2027-03-01T07:00:00+01:00
    A-1,saw,Saw,60,150,2027-03-01T07:00:00+01:00,2027-03-01T08:30:00+01:00
    A-2,mill,Mill,60,210,2027-03-01T07:00:00+01:00,2027-03-01T09:30:00+01:00
    A-3,saw,Saw,150,195,2027-03-01T08:30:00+01:00,2027-03-01T09:15:00+01:00
    A-1,mill,Mill,230,350,2027-03-01T09:50:00+01:00,2027-03-01T11:50:00+01:00
    A-3,mill,Mill,350,1510,2027-03-01T11:50:00+01:00,2027-03-02T07:10:00+01:00
kind: ConfigMap
metadata:
  annotations:
    jobshop.dev/problem: replanned
  creationTimestamp: "2026-12-24T22:39:43Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: replanned
    jobshop.dev/sweep: replanned-ebf5ffbeac
  name: plan
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: replanned
    uid: 051d9a5c-e320-4c26-9bd0-910c3204bc38
  resourceVersion: "247"
  uid: 671d5b13-be94-42f0-baec-1b95f87f434e
---
apiVersion: v1
binaryData:
  data: SlNJAfACH4sIAAAAAAAA/6SUT1PbPBDG73yKzF5f5a1sk0B0A1ouHQamMD2UyUHYm0REljySTCbN+Lt3JP8JNUlIpjfJ3tX+9tlHujcZGnJfoOFOaEVuUEpyJ1Tp0JJbngu5Jl9LJDeldTpHc3Y1jIjlK/LIV2RCiXWIksQ0vhjSZEijQTRilJIrmc25w8FDmRc25OQiHCwlieKj0+Ku1JiSF8Ot/Ssn9jnXRuvl4CeXb1invKs0OjYr6Qqdj/pw8SCiu+CSd5Vi+qGn3WkbsAWmwDYglHVcpejXqdTp0i+s48YBgy3vEx0zSoGAEzn+0gqBwbfS6AK/XKORQkFFwC7EzFlgzxvI+Nov4E6r4a0RMCXdoe1JqDJgEJ37XTUlkPN0IRTW+YrnvoTvCghYdGVR/5gZnQOD0KXH0cAgiAsEsrK2D7CEVqSLbX+H2DZxGxvTaurrp1rNxPyOF99x/QNnXoeGQnt3+hOWuO62/6f2zTed86IQah7007LMVc25QJ6hAQbeykDAaOmPapoEj9eFNEbfRnVwBEolvGh5CIFqWlUE9Msrpk68Ba1ghWK+cJg9cZN5/Wwtti7CeF1zpSywuCJgsJBchd70qjfhy3ouM6N/o7rVBtiY+nLIjRQe9HkDr/oFGFwNYyCg2+vqZeUr6EYIDB7Dvhk5bYY9ps2nJxF07duLUfofjTp37Ii66EXNwtPQzdiruo8wr620RWy9VTOOW8g4OkDZr7+bcsKSYymjU3TsGP2L8o+Ml/sY6wvynjE5hTGg1ZCT0X7Ifvl9QoYH+RjIvpCfjDtOWszkkJYTNvocM4p6USdo+QlmslVzdMCXHwh2cMbeGdFBTv8ILjBd2gduHTBnSqzO/gQAAP//HBsleJsHAAA=
immutable: true
kind: ConfigMap
metadata:
  annotations:
    jobshop.dev/problem: replanned
  creationTimestamp: "2026-12-24T22:39:44Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: replanned
    jobshop.dev/sweep: replanned-ebf5ffbeac
  name: replanned-ebf5ffbeac-input-80ebf522dd199ddca16a
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: replanned
    uid: 051d9a5c-e320-4c26-9bd0-910c3204bc38
  resourceVersion: "230"
  uid: d36c716f-e8b5-4b1e-a8d6-f47465aa4eac
---
apiVersion: v1
binaryData:
  data: H4sIAAAAAAAA/6TSwUr0MBDA8fv3GHP9WphJSNfOTfDqRfcFsm7USJNKk0VEfHdp67JsNk1ZPDbM0B9/5gve+h0w3NYCKujfzaCj7T0wBP0BFTj99Gq9AYbH6TtEPURgrMD4PXCDv09b68YhgWJTo6yRttgwIiP+R2JEmBYyU5tk6lk7230Cw27QIcx/jOOSDuHgzP6u9wa+/53cdI27OcJJFeSpKS+/YZmXh2hMdyl/OHhv/csZPo3ubNed6e/nh5Qv6M/8dom/ED7Hl9e0n5LP8Vu1rE+zLulJFeKXDmSlsZBHpizdSMtqnUmUTBWYacsVpjzVVIVjuBBknGI8GSo7fwIAAP//UxA5zSgEAAA=
immutable: true
kind: ConfigMap
metadata:
  annotations:
    jobshop.dev/problem: replanned
  creationTimestamp: "2026-12-24T22:39:45Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: replanned
    jobshop.dev/sweep: replanned-ebf5ffbeac
  name: replanned-ebf5ffbeac-schedule-12e013666da6752441be
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: replanned
    uid: 051d9a5c-e320-4c26-9bd0-910c3204bc38
  resourceVersion: "246"
  uid: ebbbf492-285c-4383-ba04-481a789811e0
---
apiVersion: jobshop.dev/v1alpha1
kind: SolverRun
metadata:
  annotations:
    jobshop.dev/problem: replanned
  creationTimestamp: "2026-12-24T22:39:44Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: replanned
    jobshop.dev/sweep: replanned-ebf5ffbeac
  name: replanned-ebf5ffbeac-1
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: replanned
    uid: 051d9a5c-e320-4c26-9bd0-910c3204bc38
  resourceVersion: "245"
  uid: fb1952fd-4e1c-4d41-ba86-18e1b91b5438
spec:
  problem: replanned
  seed: 1
status:
  iterations: 2
  outcome: SlNPAh+LCAAAAAAAAP9qYDQwNrIwNTc2M0xOSTM0NEy1MDA3SjZIMbFISjIzTTNINDY3M0w2TUxMTDIwMU8zMkw1MEtMTTMyNDSxNDdOTTKRcMovzUsJSk1MzkhNYWI5JHZr4SEZplULGRkYmITOiDOsUdDYxLWGnYFhjQID0x/WybERzbskmZgYmFgYWBgwACAAAP///1vfT5AAAAA=
  phase: Succeeded
  pod: replanned-ebf5ffbeac-87fba0-0-2
  reason: BoundReached
  seconds: 0.029
  value: 0
