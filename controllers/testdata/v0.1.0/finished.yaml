# What v0.1.0 left in a cluster. The CSV file beside this one is what its `jobshop get` fetched. Do not regenerate.
---
apiVersion: jobshop.dev/v1alpha1
kind: ScheduleProblem
metadata:
  creationTimestamp: "2026-12-24T08:41:40Z"
  generation: 2
  name: finished
  namespace: stored
  resourceVersion: "277"
  uid: 040ce038-3de5-4644-ba2f-8df175399e66
spec:
  firstSeed: 1
  instance:
    clock:
      start: 2027-05-03T07:00
      timeZone: Europe/Lisbon
      unit: minute
    jobs:
    - due: 200
      name: gate
      operations:
      - durations:
          laser: 45
          shear: 70
        lag: 10
        name: cut
      - durations:
          press: 80
        name: bend
      - durations:
          booth: 60
        name: coat
      weight: 2
    - due: 2027-05-03T10:00
      name: rail
      operations:
      - durations:
          laser: 30.5
        name: cut
      - durations:
          press: 55
        name: bend
    - due: 150
      name: sign
      operations:
      - durations:
          laser: 25
          shear: 40
        name: cut
      - durations:
          booth: 90
        name: coat
      release: 20
    machines:
    - downtime:
      - end: 130
        start: 100
      name: press
    shifts:
    - days:
      - Mon-Fri
      end: "11:00"
      start: "07:00"
  objectives:
  - weightedTardiness
  pod:
    resources:
      limits:
        memory: 200Mi
  replan:
    now: 60
  resultConfigMap: plan
  seeds: 2
  stop:
    iterations: 3
status:
  algorithm: memetic
  bestMakespan: 225
  bestSeed: 1
  conditions:
  - lastTransitionTime: "2026-12-24T08:41:43Z"
    message: 'weightedTardiness 90 is optimal; 1 of 2 seeds succeeded; 1 seed failed
      (1 OOMKilled); seed 2: pod finished-7fbaaa0022-fc0cce-8tqgv ran out of memory;
      raise spec.pod.resources'
    observedGeneration: 2
    reason: Optimal
    status: "True"
    type: Ready
  formatVersion: 1
  history:
  - seconds: 0
    value: 90
  instanceHash: 632e49086e94585978fdbdc800b96a6e461e11fe84e8c46b426e01f8c5c9aacd
  lastSchedule:
    configMaps:
    - finished-7fbaaa0022-schedule-db0b1464fe4bb5ced675
    sweep: finished-7fbaaa0022
  lowerBound: 225
  minimised:
  - weightedTardiness
  movedOperations: 0
  objectives:
    makespan: 225
    maxWorkload: 150
    totalWorkload: 400.5
    weightedTardiness: 90
  observedGeneration: 2
  optimal: true
  paretoSet:
  - distinctSchedules: 1
    objectives:
      makespan: 225
      maxWorkload: 150
      totalWorkload: 400.5
      weightedTardiness: 90
    seed: 1
  phase: Succeeded
  replannedAt: 60
  runs:
  - phase: Succeeded
    reason: BoundReached
    replayable: true
    seed: 1
    value: 90
  - phase: Failed
    reason: OOMKilled
    replayable: false
    seed: 2
  schedule:
  - end: 45
    endTime: "2027-05-03T07:45:00+01:00"
    job: gate
    machine: laser
    operation: cut
    start: 0
    startTime: "2027-05-03T07:00:00+01:00"
  - end: 60
    endTime: "2027-05-03T08:00:00+01:00"
    job: sign
    machine: shear
    operation: cut
    start: 20
    startTime: "2027-05-03T07:20:00+01:00"
  - end: 75.5
    endTime: "2027-05-03T08:15:30+01:00"
    job: rail
    machine: laser
    operation: cut
    start: 45
    startTime: "2027-05-03T07:45:00+01:00"
  - end: 165
    endTime: "2027-05-03T09:45:00+01:00"
    job: gate
    machine: press
    operation: bend
    start: 55
    startTime: "2027-05-03T07:55:00+01:00"
  - end: 150
    endTime: "2027-05-03T09:30:00+01:00"
    job: sign
    machine: booth
    operation: coat
    start: 60
    startTime: "2027-05-03T08:00:00+01:00"
  - end: 220
    endTime: "2027-05-03T10:40:00+01:00"
    job: rail
    machine: press
    operation: bend
    start: 165
    startTime: "2027-05-03T09:45:00+01:00"
  - end: 225
    endTime: "2027-05-03T10:45:00+01:00"
    job: gate
    machine: booth
    operation: coat
    start: 165
    startTime: "2027-05-03T09:45:00+01:00"
  seeds:
    failed: 1
    running: 0
    succeeded: 1
    total: 2
  solverVersion: v0.1.0
  statistics:
    best: 90
    hits: 1
    mean: 90
    median: 90
    standardDeviation: 0
    worst: 90
  sweep:
    finishedFor: 4b243e9d451a0c79295c
    id: finished-7fbaaa0022
    input:
    - finished-7fbaaa0022-input-960120bba40fb1690ba1
    sourceHash: c3fb732a88664669ac40-38e0b9de817f645c4bec
    startTime: "2026-12-24T08:41:41Z"
    workHash: 3106fac040243046012ad0c2069b4a87378b36590052734c0282a806d1e71ce8
---
apiVersion: batch/v1
kind: Job
metadata:
  annotations:
    jobshop.dev/defaults: c39cb93ee5bda1e79087
    jobshop.dev/problem: finished
    jobshop.dev/seeds: 1-2
    jobshop.dev/settings: d9e23ecaa4c9be351eba
  creationTimestamp: "2026-12-24T08:41:42Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: finished
    jobshop.dev/sweep: finished-7fbaaa0022
  name: finished-7fbaaa0022-fc0cce
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: finished
    uid: 040ce038-3de5-4644-ba2f-8df175399e66
  resourceVersion: "271"
  uid: 7a284c4d-ec99-434b-ae90-636e426f147c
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
      batch.kubernetes.io/controller-uid: 7a284c4d-ec99-434b-ae90-636e426f147c
  suspend: false
  template:
    metadata:
      annotations:
        consul.hashicorp.com/connect-inject: "false"
        jobshop.dev/problem: finished
        linkerd.io/inject: disabled
        sidecar.istio.io/inject: "false"
      labels:
        app.kubernetes.io/managed-by: jobshop
        batch.kubernetes.io/controller-uid: 7a284c4d-ec99-434b-ae90-636e426f147c
        batch.kubernetes.io/job-name: finished-7fbaaa0022-fc0cce
        controller-uid: 7a284c4d-ec99-434b-ae90-636e426f147c
        job-name: finished-7fbaaa0022-fc0cce
        jobshop.dev/problem: finished
        jobshop.dev/sweep: finished-7fbaaa0022
        kuma.io/sidecar-injection: disabled
        sidecar.istio.io/inject: "false"
    spec:
      automountServiceAccountToken: true
      containers:
      - args:
        - --sweep=finished-7fbaaa0022
        - --input=finished-7fbaaa0022-input-960120bba40fb1690ba1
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
        - name: GOMEMLIMIT
          value: "167772160"
        image: solver:1
        imagePullPolicy: IfNotPresent
        name: solver
        resources:
          limits:
            memory: 200Mi
          requests:
            cpu: "1"
            memory: 200Mi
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
      serviceAccount: finished-7fbaaa0022
      serviceAccountName: finished-7fbaaa0022
      terminationGracePeriodSeconds: 30
status:
  completedIndexes: "0"
  failedIndexes: "1"
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  annotations:
    jobshop.dev/problem: finished
  creationTimestamp: "2026-12-24T08:41:42Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: finished
    jobshop.dev/sweep: finished-7fbaaa0022
  name: finished-7fbaaa0022
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: finished
    uid: 040ce038-3de5-4644-ba2f-8df175399e66
  resourceVersion: "258"
  uid: e9f796a3-4c65-41d4-a484-bf4c7b343662
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: finished-7fbaaa0022
subjects:
- kind: ServiceAccount
  name: finished-7fbaaa0022
  namespace: stored
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  annotations:
    jobshop.dev/problem: finished
    jobshop.dev/seeds: 1-2
  creationTimestamp: "2026-12-24T08:41:42Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: finished
    jobshop.dev/sweep: finished-7fbaaa0022
  name: finished-7fbaaa0022
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: finished
    uid: 040ce038-3de5-4644-ba2f-8df175399e66
  resourceVersion: "257"
  uid: 7d743f2d-4662-48b1-9722-ceb0c1d58dcd
rules:
- apiGroups:
  - ""
  resourceNames:
  - finished-7fbaaa0022-input-960120bba40fb1690ba1
  resources:
  - configmaps
  verbs:
  - get
- apiGroups:
  - jobshop.dev
  resourceNames:
  - finished-7fbaaa0022-1
  - finished-7fbaaa0022-2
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
    jobshop.dev/problem: finished
  creationTimestamp: "2026-12-24T08:41:42Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: finished
    jobshop.dev/sweep: finished-7fbaaa0022
  name: finished-7fbaaa0022
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: finished
    uid: 040ce038-3de5-4644-ba2f-8df175399e66
  resourceVersion: "256"
  uid: fa6b15c9-0a46-4378-ab28-accf1135e42a
---
apiVersion: v1
binaryData:
  data: SlNJAQAfiwgAAAAAAAD/lJQ/k9sgEMX7fIxtgy9IMv5Dn1RJ5yo3KrBEbC4yaADHk/Hw3TOL/jr26eQOm1347XsPXcHVsgB+BaWdF7qQuC4qU/zGhfPCeuCQ0nS9oGxBsx1dc0qBwFkr3DkpffYSCHh1kj+NlsDh69maWn75rtzeaAgE3FH98g746xVK8RcX8MPoxTerICf9Jd3JUpfAIUnwV8gJnERxVFo2/Vqc8IraSueAQGkuGm+Oe+1BCaXtIUlGQ45HvJn9TftBRObyLIGnWH6R6nD0wFMCppZWeGX0TUdx9rGh37pCJZy0wJcMB5TCAl/TQKASB2QIpO/dI8x/zc0AfEPDqLAw4u6WvTH+CHxFQ8hHpVaoqptgbE9CGxGfnSKjLyzMY2bsFsWpgwYCVlZSuChoy5Uw+jxIOsi5nCvONoqTBwJm/yYLr/7EtLSuynInbIkJck3cTB0D7wewLCB/XQmNO9pcGsEJSGErhVivVwzREJ1+rH6YNqbA20n6YHdpjEHBv3YxsHePilP6mSb9G3hYtWRDFWrTMLUOTDE1kvZMaQe1olNQ6QyozQ36ANUm9AmhUKAItWYvk1qNVXgfK2E8u8d64F+b9YGr+7q0XKzjSlaTWGwG1vYJC5vAD1hN2nusVf+ZYxMmbmYla8uzuSZ+pFYUKXKl6QTXdo6LCeXLh1yPXuEHco25JmyczTW2MQ+f/gUAAP//bP1OSEoHAAA=
immutable: true
kind: ConfigMap
metadata:
  annotations:
    jobshop.dev/problem: finished
  creationTimestamp: "2026-12-24T08:41:41Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: finished
    jobshop.dev/sweep: finished-7fbaaa0022
  name: finished-7fbaaa0022-input-960120bba40fb1690ba1
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: finished
    uid: 040ce038-3de5-4644-ba2f-8df175399e66
  resourceVersion: "250"
  uid: aa4834e3-6082-4f9f-81c3-4faff8379fac
---
apiVersion: v1
binaryData:
  data: H4sIAAAAAAAA/5TTQW6DMBCF4X2P8bYl1djBEOYcuYBJreAqwZHtrqrevQIVASo1zjaaiE/vhy98uBaMq44GBdzDeB2t68G4fEYUuOtLZ3sDxk0H41EgRO0jmAqY/h1cqt+fzvY+nEmS9YHUgY5nqpmIiV5JMBHGP2xelWq++n6ZTMFe+x1T6IxemOSEqiiFkhmo04o+o7y2t+eGGgYaUbV6S261XOF/llB8/Mva6NcOD126Ht6EMLvU5BJVkqUyWM0TCZ1ez9U6F7uZVU0NhUpEPGW9WQ0fcyPurTWONLqkTLianIqCuNx0bX2FO3MtXYmM2a5Vxp8AAAD//y8+xA0eBAAA
immutable: true
kind: ConfigMap
metadata:
  annotations:
    jobshop.dev/problem: finished
  creationTimestamp: "2026-12-24T08:41:43Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: finished
    jobshop.dev/sweep: finished-7fbaaa0022
  name: finished-7fbaaa0022-schedule-db0b1464fe4bb5ced675
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: finished
    uid: 040ce038-3de5-4644-ba2f-8df175399e66
  resourceVersion: "275"
  uid: 7d48f35b-8b1b-4470-88bb-a21a54ec6e73
---
apiVersion: v1
data:
  result.json: '{"formatVersion":1,"solverVersion":"v0.1.0","instanceHash":"632e49086e94585978fdbdc800b96a6e461e11fe84e8c46b426e01f8c5c9aacd","algorithm":"memetic","minimised":["weightedTardiness"],"replannedAt":60,"phase":"Succeeded","bestMakespan":225,"bestSeed":1,"lowerBound":225,"optimal":true,"objectives":{"makespan":225,"weightedTardiness":90,"totalWorkload":400.5,"maxWorkload":150},"movedOperations":0,"schedule":[{"job":"gate","operation":"cut","machine":"laser","start":0,"end":45,"startTime":"2027-05-03T07:00:00+01:00","endTime":"2027-05-03T07:45:00+01:00"},{"job":"sign","operation":"cut","machine":"shear","start":20,"end":60,"startTime":"2027-05-03T07:20:00+01:00","endTime":"2027-05-03T08:00:00+01:00"},{"job":"rail","operation":"cut","machine":"laser","start":45,"end":75.5,"startTime":"2027-05-03T07:45:00+01:00","endTime":"2027-05-03T08:15:30+01:00"},{"job":"gate","operation":"bend","machine":"press","start":55,"end":165,"startTime":"2027-05-03T07:55:00+01:00","endTime":"2027-05-03T09:45:00+01:00"},{"job":"sign","operation":"coat","machine":"booth","start":60,"end":150,"startTime":"2027-05-03T08:00:00+01:00","endTime":"2027-05-03T09:30:00+01:00"},{"job":"rail","operation":"bend","machine":"press","start":165,"end":220,"startTime":"2027-05-03T09:45:00+01:00","endTime":"2027-05-03T10:40:00+01:00"},{"job":"gate","operation":"coat","machine":"booth","start":165,"end":225,"startTime":"2027-05-03T09:45:00+01:00","endTime":"2027-05-03T10:45:00+01:00"}],"paretoSet":[{"objectives":{"makespan":225,"weightedTardiness":90,"totalWorkload":400.5,"maxWorkload":150},"seed":1,"distinctSchedules":1}],"seeds":{"total":2,"running":0,"succeeded":1,"failed":1},"statistics":{"best":90,"mean":90,"median":90,"worst":90,"standardDeviation":0,"hits":1},"history":[{"seconds":0,"value":90}],"runs":[{"seed":1,"phase":"Succeeded","value":90,"reason":"BoundReached","replayable":true},{"seed":2,"phase":"Failed","reason":"OOMKilled","replayable":false}]}'
  schedule.csv: |
    job,operation,machine,start,end,startTime,endTime
    gate,cut,laser,0,45,2027-05-03T07:00:00+01:00,2027-05-03T07:45:00+01:00
    sign,cut,shear,20,60,2027-05-03T07:20:00+01:00,2027-05-03T08:00:00+01:00
    rail,cut,laser,45,75.5,2027-05-03T07:45:00+01:00,2027-05-03T08:15:30+01:00
    gate,bend,press,55,165,2027-05-03T07:55:00+01:00,2027-05-03T09:45:00+01:00
    sign,coat,booth,60,150,2027-05-03T08:00:00+01:00,2027-05-03T09:30:00+01:00
    rail,bend,press,165,220,2027-05-03T09:45:00+01:00,2027-05-03T10:40:00+01:00
    gate,coat,booth,165,225,2027-05-03T09:45:00+01:00,2027-05-03T10:45:00+01:00
kind: ConfigMap
metadata:
  annotations:
    jobshop.dev/problem: finished
  creationTimestamp: "2026-12-24T08:41:41Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: finished
    jobshop.dev/sweep: finished-7fbaaa0022
  name: plan
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: finished
    uid: 040ce038-3de5-4644-ba2f-8df175399e66
  resourceVersion: "276"
  uid: 6072a687-0937-48b8-b693-0e2c959e0016
---
apiVersion: jobshop.dev/v1alpha1
kind: SolverRun
metadata:
  annotations:
    jobshop.dev/problem: finished
  creationTimestamp: "2026-12-24T08:41:42Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: finished
    jobshop.dev/sweep: finished-7fbaaa0022
  name: finished-7fbaaa0022-1
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: finished
    uid: 040ce038-3de5-4644-ba2f-8df175399e66
  resourceVersion: "268"
  uid: dbdb887d-de1f-4cd5-81f1-1080c9660a7a
spec:
  problem: finished
  seed: 1
status:
  outcome: SlNPAR+LCAAAAAAAAP9qYDQ2NDBLS0w2MDEwMjE2MDEzMDRKTDFINjIws0wySbQwNza3SDI2M7U0MDA1Mjc2STYwsjBKtDAwSzFMNTdMTrWQcMovzUsJSk1MzkhNYWJguNDGxbTjKecLJgYmnhb2F0x/BBkO8dxgYWB6xRXQ+VVo10cmBhYwwgoAAQAA//9P643DkAAAAA==
  phase: Succeeded
  pod: finished-7fbaaa0022-fc0cce-0-5
  reason: BoundReached
  value: 90
---
apiVersion: jobshop.dev/v1alpha1
kind: SolverRun
metadata:
  annotations:
    jobshop.dev/problem: finished
  creationTimestamp: "2026-12-24T08:41:42Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: finished
    jobshop.dev/sweep: finished-7fbaaa0022
  name: finished-7fbaaa0022-2
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: finished
    uid: 040ce038-3de5-4644-ba2f-8df175399e66
  resourceVersion: "274"
  uid: e7cc1498-64b5-40d1-9d5d-5613481ad52e
spec:
  problem: finished
  seed: 2
status:
  failedWith: d9e23ecaa4c9be351eba
  message: pod finished-7fbaaa0022-fc0cce-8tqgv ran out of memory; raise spec.pod.resources
  phase: Failed
  reason: OOMKilled
