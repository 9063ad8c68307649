# What commit f554148 left in a cluster. The CSV file beside this one is what its `jobshop get` fetched. Do not regenerate.
---
apiVersion: jobshop.dev/v1alpha1
kind: ScheduleProblem
metadata:
  creationTimestamp: "2026-12-24T23:26:48Z"
  generation: 2
  name: pieces
  namespace: stored
  resourceVersion: "276"
  uid: d8c61d8f-a675-4d44-833d-4e089a74a360
spec:
  algorithm:
    memetic:
      population: 2
      tabuMoves: 20
    name: memetic
  firstSeed: 1
  instance:
    text: |
      Order,Step,Machine,Quantity,Time per piece (min),Quantity done
      P1,10,Press,20,3,5
      P1,20,Oven,20,2,0
      P2,10,Press,10,4,2
      P2,20,Oven,10,1,0
  replan:
    now: 10
  seeds: 1
  stop:
    iterations: 2
status:
  algorithm: memetic
  bestMakespan: 95
  bestSeed: 1
  bestValue: 95
  conditions:
  - lastTransitionTime: "2026-12-24T23:26:52Z"
    message: makespan 95 is optimal; 1 of 1 seed succeeded
    observedGeneration: 2
    reason: Optimal
    status: "True"
    type: Ready
  formatVersion: 1
  history:
  - seconds: 0
    value: 95
  instanceHash: eba705504380ebccef167465201790768d16b3034e815e932d85fa15df42a947
  lastSchedule:
    configMaps:
    - pieces-731c420139-schedule-0c0331b501507a31ef4d
    sweep: pieces-731c420139
  lowerBound: 95
  minimised:
  - makespan
  movedOperations: 0
  objectiveBound: 95
  objectives:
    makespan: 95
    maxWorkload: 77
    totalWorkload: 127
  observedGeneration: 2
  optimal: true
  paretoSet:
  - distinctSchedules: 1
    objectives:
      makespan: 95
      maxWorkload: 77
      totalWorkload: 127
    seed: 1
  phase: Succeeded
  replan:
    assumedDone: 0
    assumedRunning: 1
    now: 10
    reported: 0
  replannedAt: 10
  runs:
  - phase: Succeeded
    reason: BoundReached
    replayable: true
    seed: 1
    value: 95
  schedule:
  - end: 45
    job: P1
    machine: Press
    operation: "10"
    start: 0
    state: assumedRunning
  - end: 77
    job: P2
    machine: Press
    operation: "10"
    start: 45
  - end: 85
    job: P1
    machine: Oven
    operation: "20"
    start: 45
  - end: 95
    job: P2
    machine: Oven
    operation: "20"
    start: 85
  seeds:
    failed: 0
    running: 0
    succeeded: 1
    total: 1
  solverVersion: devel
  statistics:
    best: 95
    hits: 1
    mean: 95
    median: 95
    standardDeviation: 0
    worst: 95
  sweep:
    finishedFor: da532ff93edbbe07241d
    id: pieces-731c420139
    input:
    - pieces-731c420139-input-dd13ad38756e67599028
    sourceHash: 5879f1c6c052ac4dc1f9-38e0b9de817f645c4bec
    startTime: "2026-12-24T23:26:51Z"
    workHash: 947d3dd3167fd6b3a0f54d46e72114f87c3067e659d06d5c3c24941b55514297
---
apiVersion: v1
binaryData:
  data: SlNJAQAfiwgAAAAAAAD/lJDNbtswEITvfQphTi2wB5K1YJfvYFhFe4tzoOVFzEQiCZJyEgh694CK7fwgMJATFzvDb2d3RArcQo+wLmXjWi515qcMjU3cc6R/mQOtTXuwjunvYFy2+Zn+256rwLEKlluufvbW/bqo1d473rpGkhTURE6JlKDfVM89JWhzZFdeRWLrGvVmk4IWpObe2SYFyWLDRDDdnY82H/qS0pmeodFzz9m2oEulRwQfhs5k6x20ImSzG9b+yAlaiWkipOzDvHXmONuKMhEih864me4foeVsZhM7yxH6ZsS930GjkSD4cPoLDSnK/NcjFb0sgzLGxAwtCOz20It6ogtCfQuxqE+M5fId43MM9ZFR7vcFYnUtxlXE6oz4U0+3hPbA7UNqTMrQOQ48/XgJAAD//0UgiyJQAgAA
immutable: true
kind: ConfigMap
metadata:
  annotations:
    jobshop.dev/problem: pieces
  creationTimestamp: "2026-12-24T23:26:51Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: pieces
    jobshop.dev/sweep: pieces-731c420139
  name: pieces-731c420139-input-dd13ad38756e67599028
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: pieces
    uid: d8c61d8f-a675-4d44-833d-4e089a74a360
  resourceVersion: "256"
  uid: f81fe88e-17a8-4fae-b4af-802cb04f1f06
---
apiVersion: v1
binaryData:
  data: H4sIAAAAAAAA/5TOQQrCMBCF4X2P8dZZtMXQmkso3iDaQSN0IpmpG+ndJQVFRQLdzjw+/geu8QiHfQODeKPkNUSGQ1PDYPSnS2DK/0QiMBD1SeFqA+IBbmOXk+aJF5lGGg4Tc+Az5uptt6vsbC54130Yv33tt7G7E/8helvIKBL9i9jauXoGAAD//79XdXAmAQAA
immutable: true
kind: ConfigMap
metadata:
  annotations:
    jobshop.dev/problem: pieces
  creationTimestamp: "2026-12-24T23:26:52Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: pieces
    jobshop.dev/sweep: pieces-731c420139
  name: pieces-731c420139-schedule-0c0331b501507a31ef4d
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: pieces
    uid: d8c61d8f-a675-4d44-833d-4e089a74a360
  resourceVersion: "275"
  uid: d3ff9602-804d-4411-b8a9-d34549877b3b
---
apiVersion: jobshop.dev/v1alpha1
kind: SolverRun
metadata:
  annotations:
    jobshop.dev/problem: pieces
  creationTimestamp: "2026-12-24T23:26:51Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: pieces
    jobshop.dev/sweep: pieces-731c420139
  name: pieces-731c420139-1
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: pieces
    uid: d8c61d8f-a675-4d44-833d-4e089a74a360
  resourceVersion: "272"
  uid: 95890bd5-3484-4fa3-adb4-c95880093a4a
spec:
  problem: pieces
  seed: 1
status:
  outcome: SlNPAh+LCAAAAAAAAP9qYLQ0MU8xTkkxNjQzT0sxSzJONEgzNUkxMUs1NzI0NEmzME82NjAzTzUztUwxMEsxTTZONjKxNDFMMjU1NTQxsjSXcMovzUsJSk1MzkhNYWJgWvBIm+nVU5V9jAxMQvsYGV4wMfxjnMXIAGIwpfx96/5O8FokEwMIIgFAAAAA//+A/WOJhwAAAA==
  phase: Succeeded
  pod: pieces-731c420139-87fba0-0-4
  reason: BoundReached
  value: 95
