# What commit f554148 left in a cluster. The CSV file beside this one is what its `jobshop get` fetched. Do not regenerate.
---
apiVersion: jobshop.dev/v1alpha1
kind: ScheduleProblem
metadata:
  creationTimestamp: "2026-12-24T22:35:12Z"
  generation: 1
  name: staffed
  namespace: stored
  resourceVersion: "238"
  uid: b52f6932-3bf8-4407-9bf7-3d458b59c8ef
spec:
  firstSeed: 1
  instance:
    jobs:
    - name: a
      operations:
      - durations:
          bench-1: 4
          bench-2: 5
        needs:
        - skill: fit
        - resource: jig
      - durations:
          oven: 6
        family: hot
    - name: b
      operations:
      - durations:
          bench-1: 3
          bench-2: 3
        needs:
        - skill: fit
      - durations:
          oven: 6
        family: hot
    - name: c
      operations:
      - durations:
          bench-1: 7
          bench-2: 2
        needs:
        - skill: fit
        - resource: jig
      - durations:
          oven: 6
        family: hot
    machines:
    - batchCapacity: 2
      name: oven
    resources:
    - name: fitter-1
      skills:
      - fit
    - name: fitter-2
      skills:
      - fit
    - kind: tool
      name: jig
  objectives:
  - makespan
  - totalFlowTime
  seeds: 2
  stop:
    iterations: 2
status:
  algorithm: memetic
  bestMakespan: 14
  bestSeed: 1
  bestValue: 14
  conditions:
  - lastTransitionTime: "2026-12-24T22:35:12Z"
    message: 1 of 2 seeds finished, 0 running
    observedGeneration: 1
    reason: Solving
    status: "False"
    type: Ready
  - lastTransitionTime: "2026-12-24T22:35:12Z"
    message: 1 of 2 seeds finished, 0 running
    observedGeneration: 1
    reason: Solving
    status: "True"
    type: Reconciling
  formatVersion: 1
  history:
  - seconds: 0.007
    value: 14
  instanceHash: 65e989dafb18b7ba549c9b3ad98d078ea6aeb149bfa32bf39f434a39d3786269
  lowerBound: 14
  minimised:
  - makespan
  - totalFlowTime
  objectiveBound: 14
  objectives:
    makespan: 14
    maxWorkload: 12
    totalFlowTime: 36
    totalWorkload: 21
  observedGeneration: 1
  optimal: true
  paretoSet:
  - distinctSchedules: 13
    objectives:
      makespan: 14
      maxWorkload: 12
      totalFlowTime: 36
      totalWorkload: 21
    seed: 1
  - distinctSchedules: 8
    objectives:
      makespan: 15
      maxWorkload: 12
      totalFlowTime: 33
      totalWorkload: 21
    seed: 1
  phase: Running
  runs:
  - iterations: 2
    phase: Succeeded
    reason: IterationLimit
    replayable: true
    seconds: 0.065
    seed: 1
    value: 14
  - phase: Pending
    replayable: false
    seed: 2
  schedule:
  - end: 2
    job: c
    machine: bench-2
    operation: O1
    resources:
    - fitter-1
    - jig
    start: 0
  - end: 3
    job: b
    machine: bench-1
    operation: O1
    resources:
    - fitter-2
    start: 0
  - end: 8
    family: hot
    job: c
    machine: oven
    operation: O2
    start: 2
  - end: 7
    job: a
    machine: bench-1
    operation: O1
    resources:
    - fitter-1
    - jig
    start: 3
  - end: 14
    family: hot
    job: a
    machine: oven
    operation: O2
    start: 8
  - end: 14
    family: hot
    job: b
    machine: oven
    operation: O2
    start: 8
  seeds:
    failed: 0
    running: 0
    succeeded: 1
    total: 2
  solverVersion: devel
  statistics:
    best: 14
    hits: 1
    mean: 14
    median: 14
    standardDeviation: 0
    worst: 14
  sweep:
    id: staffed-c687905057
    input:
    - staffed-c687905057-input-6f0e2bebecbc5f121155
    sourceHash: 15092922efb236636212-38e0b9de817f645c4bec
    startTime: "2026-12-24T22:35:12Z"
    workHash: f4eb84226127e11dc6ee606c08cc736237b292db6e73a4149ee36b04c2e9c2c3
---
apiVersion: batch/v1
kind: Job
metadata:
  annotations:
    jobshop.dev/attempt: ed04d76ebbc4c965b6f5
    jobshop.dev/defaults: c39cb93ee5bda1e79087
    jobshop.dev/parallelism: "1000"
    jobshop.dev/problem: staffed
    jobshop.dev/seeds: 1-2
    jobshop.dev/settings: d295fb5720368d4c1093
    jobshop.dev/suspend: "false"
  creationTimestamp: "2026-12-24T22:35:12Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: staffed
    jobshop.dev/sweep: staffed-c687905057
  name: staffed-c687905057-f79042
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: staffed
    uid: b52f6932-3bf8-4407-9bf7-3d458b59c8ef
  resourceVersion: "232"
  uid: 4016816f-9079-444e-949f-1aba647b5f48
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
      batch.kubernetes.io/controller-uid: 4016816f-9079-444e-949f-1aba647b5f48
  suspend: false
  template:
    metadata:
      annotations:
        consul.hashicorp.com/connect-inject: "false"
        jobshop.dev/problem: staffed
        linkerd.io/inject: disabled
        sidecar.istio.io/inject: "false"
      labels:
        app.kubernetes.io/managed-by: jobshop
        batch.kubernetes.io/controller-uid: 4016816f-9079-444e-949f-1aba647b5f48
        batch.kubernetes.io/job-name: staffed-c687905057-f79042
        controller-uid: 4016816f-9079-444e-949f-1aba647b5f48
        job-name: staffed-c687905057-f79042
        jobshop.dev/problem: staffed
        jobshop.dev/sweep: staffed-c687905057
        kuma.io/sidecar-injection: disabled
        sidecar.istio.io/inject: "false"
    spec:
      automountServiceAccountToken: true
      containers:
      - args:
        - --sweep=staffed-c687905057
        - --input=staffed-c687905057-input-6f0e2bebecbc5f121155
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
      serviceAccount: staffed-c687905057
      serviceAccountName: staffed-c687905057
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
    jobshop.dev/problem: staffed
  creationTimestamp: "2026-12-24T22:35:12Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: staffed
    jobshop.dev/sweep: staffed-c687905057
  name: staffed-c687905057
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: staffed
    uid: b52f6932-3bf8-4407-9bf7-3d458b59c8ef
  resourceVersion: "229"
  uid: 4fb52697-7ca3-4b14-9ddd-a304db9c8215
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: staffed-c687905057
subjects:
- kind: ServiceAccount
  name: staffed-c687905057
  namespace: stored
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  annotations:
    jobshop.dev/problem: staffed
    jobshop.dev/seeds: 1-2
  creationTimestamp: "2026-12-24T22:35:12Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: staffed
    jobshop.dev/sweep: staffed-c687905057
  name: staffed-c687905057
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: staffed
    uid: b52f6932-3bf8-4407-9bf7-3d458b59c8ef
  resourceVersion: "228"
  uid: b64178c3-2341-485d-ba47-620134f936d6
rules:
- apiGroups:
  - ""
  resourceNames:
  - staffed-c687905057-input-6f0e2bebecbc5f121155
  resources:
  - configmaps
  verbs:
  - get
- apiGroups:
  - jobshop.dev
  resourceNames:
  - staffed-c687905057-1
  - staffed-c687905057-2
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
    jobshop.dev/problem: staffed
  creationTimestamp: "2026-12-24T22:35:12Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: staffed
    jobshop.dev/sweep: staffed-c687905057
  name: staffed-c687905057
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: staffed
    uid: b52f6932-3bf8-4407-9bf7-3d458b59c8ef
  resourceVersion: "226"
  uid: 72f7b866-4a85-4fcb-86ca-4f633ac02c6a
---
apiVersion: v1
binaryData:
  data: SlNJAQAfiwgAAAAAAAD/tJJPa8MwDMXv+xjv7B6a7g/4Otgn2G3koLjq4taxQqx2lODvPpxmWzvYKIPdZOuh95N4I1LPDnaEj0kpOi51R671kRPsy4hIHcNCDhxh0JC69pF6cl6PsFWuDQZOsh/cpX7jVXlYLGGQdj6E0iyfqLP5Lqp+FW39Kwx2Pq5hoSIBxXQrzYUfwUB6Hki9xFNnvf98jWg4unaxhL01c13B3mWDyLw+6SeEExWK/8deM0OeoC6GTkex99lgQ50PR1i0orNyBmuuBVudga1+BvsbhbuW4uGMovq389TZQJotO/WHKTfoaMepp5IxFaXwFOTt2XeM2iCp9FNG9WuBKud88x4AAP//08OTKL8CAAA=
immutable: true
kind: ConfigMap
metadata:
  annotations:
    jobshop.dev/problem: staffed
  creationTimestamp: "2026-12-24T22:35:12Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: staffed
    jobshop.dev/sweep: staffed-c687905057
  name: staffed-c687905057-input-6f0e2bebecbc5f121155
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: staffed
    uid: b52f6932-3bf8-4407-9bf7-3d458b59c8ef
  resourceVersion: "217"
  uid: 572e1abf-7397-40b7-825c-411b4db93df7
---
apiVersion: jobshop.dev/v1alpha1
kind: SolverRun
metadata:
  annotations:
    jobshop.dev/problem: staffed
  creationTimestamp: "2026-12-24T22:35:12Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: staffed
    jobshop.dev/sweep: staffed-c687905057
  name: staffed-c687905057-1
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: staffed
    uid: b52f6932-3bf8-4407-9bf7-3d458b59c8ef
  resourceVersion: "236"
  uid: 87ae2be9-9fe5-44cc-94a3-89c7bee7d36d
spec:
  problem: staffed
  seed: 1
status:
  iterations: 2
  outcome: SlNPAh+LCAAAAAAAAP9qYEwzSU2yMDEyMjM0Mk81NExJNktNNTMwSzawSE42NzYzMjZPMrI0SkkySzU3TjQxNLFMTTU2SzIwSTZKtUw2SjaW8SxJLUosyczP88nMzSxhYnnXy3jh4i07pnUXXrPJMLAIyTB4MGhJMDB4MEhdd9u79OZaL86764S7+hYoG4im7Kn+0rDNYLnoSckZc74FuLVUba+/E5m0vzkpptD41STvpBVvZ5ysmH5nYpdxvMnK2YoLbbonvVA4eutM3127KRMvfpwZuy6wJ/9W2r7a4KsLaz77f1tX8KP8+x8uFiYWBgYmBgYQwcLAwsTEwsDCAAfcDCjyTCxMEAFkeQYWBiYmPPqR5LHqR7UfXV5IjsEJHChODAIht1pEpy4pZegPvbrczlOMcVXSz++bf+9mexEaN3/T94kBPY3hXx+sOj5pldjutbUm1nMm5vU85GdXPCge+tOZUfDUFy6w8QzYPMvEwM3AAJKE2o7pWGzyyJ5FyGMPDKg8iv0I8yH2AwIAAP//NX/zs2QCAAA=
  phase: Succeeded
  pod: staffed-c687905057-f79042-0-1
  reason: IterationLimit
  seconds: 0.065
  value: 14
---
apiVersion: jobshop.dev/v1alpha1
kind: SolverRun
metadata:
  annotations:
    jobshop.dev/problem: staffed
  creationTimestamp: "2026-12-24T22:35:12Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: staffed
    jobshop.dev/sweep: staffed-c687905057
  name: staffed-c687905057-2
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: staffed
    uid: b52f6932-3bf8-4407-9bf7-3d458b59c8ef
  resourceVersion: "224"
  uid: 57cbf69d-03c0-4149-840e-8b8caa104bc2
spec:
  problem: staffed
  seed: 2
