# What commit f554148 left in a cluster. The CSV file beside this one is what its `jobshop get` fetched. Do not regenerate.
---
apiVersion: jobshop.dev/v1alpha1
kind: ScheduleProblem
metadata:
  creationTimestamp: "2026-12-24T23:26:50Z"
  generation: 1
  name: asked
  namespace: stored
  resourceVersion: "262"
  uid: 3f740c79-baf9-457c-95fd-b2b985090810
spec:
  algorithm:
    memetic:
      population: 2
      tabuMoves: 20
    name: memetic
  firstSeed: 1
  instance:
    text: |
      Order,Source Document,Operation,Machine,Minutes
      W1,SO-77,Fit,Bench,40
      W2,W1,Turn,Lathe,25
      W3,W1,Drill,Lathe,15
  seeds: 1
  stop:
    iterations: 2
status:
  algorithm: memetic
  bestMakespan: 40
  bestSeed: 1
  bestValue: 40
  conditions:
  - lastTransitionTime: "2026-12-24T23:26:51Z"
    message: makespan 40 is optimal; 1 of 1 seed succeeded
    observedGeneration: 1
    reason: Optimal
    status: "True"
    type: Ready
  formatVersion: 1
  history:
  - seconds: 0.011
    value: 40
  instanceHash: 781d305991cb52b20259b0d11fbfcdf119c522c9aa7a1422e5d77ef82c2c09a5
  lastSchedule:
    configMaps:
    - asked-2dbe2e54f4-schedule-cc12cef9174255aea6d6
    sweep: asked-2dbe2e54f4
  lowerBound: 40
  minimised:
  - makespan
  objectiveBound: 40
  objectives:
    makespan: 40
    maxWorkload: 40
    totalWorkload: 80
  observedGeneration: 1
  optimal: true
  paretoSet:
  - distinctSchedules: 2
    objectives:
      makespan: 40
      maxWorkload: 40
      totalWorkload: 80
    seed: 1
  phase: Succeeded
  runs:
  - phase: Succeeded
    reason: BoundReached
    replayable: true
    seconds: 0.011
    seed: 1
    value: 40
  schedule:
  - end: 40
    job: W1
    machine: Bench
    operation: Fit
    start: 0
  - end: 25
    job: W2
    machine: Lathe
    operation: Turn
    start: 0
  - end: 40
    job: W3
    machine: Lathe
    operation: Drill
    start: 25
  seeds:
    failed: 0
    running: 0
    succeeded: 1
    total: 1
  solverVersion: devel
  statistics:
    best: 40
    hits: 1
    mean: 40
    median: 40
    standardDeviation: 0
    worst: 40
  sweep:
    finishedFor: da532ff93edbbe07241d
    id: asked-2dbe2e54f4
    input:
    - asked-2dbe2e54f4-input-32708f5c66114a024a9c
    sourceHash: 80942704ca7028720804-38e0b9de817f645c4bec
    startTime: "2026-12-24T23:26:50Z"
    workHash: a3759312710154630824db6392b7a383f7b005bcc23fd226ec4672a37a9602ee
---
apiVersion: v1
binaryData:
  data: SlNJAQAfiwgAAAAAAAD/PI/BSsQwFEX3foW89RWm1WEgSxlcWboYoZtuYnzYQPMSkhcRSv5dOhR3h3M3525UEjsyG3kpasXxzsq/SobG/MUZt1iz48drdDWwKMbE2aqPgsG6xQtj8FKVyyxTh9v4dLngzSteWdyCl9MsU4+pw0fNgnerC6M/zzI97/Ka/boetjvPQg1k1++YvS5hTxEbmAwFDqzeEf7JbJRiqus9hUwPUvtZh/jDhUx/ag1UNKb7NT2K96W19vAXAAD//1rUga72AAAA
immutable: true
kind: ConfigMap
metadata:
  annotations:
    jobshop.dev/problem: asked
  creationTimestamp: "2026-12-24T23:26:50Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: asked
    jobshop.dev/sweep: asked-2dbe2e54f4
  name: asked-2dbe2e54f4-input-32708f5c66114a024a9c
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: asked
    uid: 3f740c79-baf9-457c-95fd-b2b985090810
  resourceVersion: "240"
  uid: 62cc49c0-427c-4094-a7c3-c9d94a5d59ab
---
apiVersion: v1
binaryData:
  data: H4sIAAAAAAAA/3zOsQrCMBCA4d3H+OcMNdrlRhEnR8E51oNE6kXiOYnv7ia1gi/w8T251BPCcUmg3rQlL9UQdsUJXNOQiynCRm3IBO6emiNdQO2MrLvX4mPEmXF4NPtC9smz/iKxnyCrGbJtZRz/KbGfXN4BAAD//+3pdo/QAAAA
immutable: true
kind: ConfigMap
metadata:
  annotations:
    jobshop.dev/problem: asked
  creationTimestamp: "2026-12-24T23:26:51Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: asked
    jobshop.dev/sweep: asked-2dbe2e54f4
  name: asked-2dbe2e54f4-schedule-cc12cef9174255aea6d6
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: asked
    uid: 3f740c79-baf9-457c-95fd-b2b985090810
  resourceVersion: "260"
  uid: 0747d0ca-ca09-479c-a34c-fd0e9b1dfde6
---
apiVersion: jobshop.dev/v1alpha1
kind: SolverRun
metadata:
  annotations:
    jobshop.dev/problem: asked
  creationTimestamp: "2026-12-24T23:26:50Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: asked
    jobshop.dev/sweep: asked-2dbe2e54f4
  name: asked-2dbe2e54f4-1
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: asked
    uid: 3f740c79-baf9-457c-95fd-b2b985090810
  resourceVersion: "257"
  uid: ff435881-4f79-47a0-9eef-d098043b69ad
spec:
  problem: asked
  seed: 1
status:
  outcome: SlNPAh+LCAAAAAAAAP9qYEw0Nje1NDY0Mjc0MDQ1MTM2sDAySUkyM7Y0SjJPNLYwTjNPMjAwTUpONjJOSzEyMktNNjEzN0o0Nk+0NDMwSk2VcMovzUsJSk1MzkhNYWJg2LVrMTfTq6sLuQMYmIQCGC4xMixgDGAA0Sw9aVVdWvkOArXM/5jSOZfMZGFgYmGAARYGJjgbEAAA//9iTsTDlgAAAA==
  phase: Succeeded
  pod: asked-2dbe2e54f4-87fba0-0-3
  reason: BoundReached
  seconds: 0.011
  value: 40
