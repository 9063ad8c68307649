# What commit f554148 left in a cluster. The CSV file beside this one is what its `jobshop get` fetched. Do not regenerate.
---
apiVersion: jobshop.dev/v1alpha1
kind: ScheduleProblem
metadata:
  creationTimestamp: "2026-12-24T23:26:48Z"
  generation: 1
  name: reread
  namespace: stored
  resourceVersion: "228"
  uid: 0470d079-6430-497e-b5fb-7a2bfbea9660
spec:
  algorithm:
    memetic:
      population: 2
      tabuMoves: 20
    name: memetic
  firstSeed: 1
  instance:
    text: |
      Order,Customer,Step,Machine,Duration (min),Cleanup time (min)
      V1,Kestrel,10,Kettle,45,20
      V1,Kestrel,20,Capper,70,0
      V2,Osprey,10,Kettle,35,10
  seeds: 1
  stop:
    iterations: 2
status:
  algorithm: memetic
  bestMakespan: 135
  bestSeed: 1
  bestValue: 135
  conditions:
  - lastTransitionTime: "2026-12-24T23:26:49Z"
    message: makespan 135 is optimal; 1 of 1 seed succeeded
    observedGeneration: 1
    reason: Optimal
    status: "True"
    type: Ready
  formatVersion: 1
  history:
  - seconds: 0.024
    value: 135
  instanceHash: 9e7da8d7e7fcfe15600550ea542d588d95267b3a2dcff8fbd602ba28c85c27a5
  lastSchedule:
    configMaps:
    - reread-cfcc1d48da-schedule-ce2858ac9d6e44190db6
    sweep: reread-cfcc1d48da
  lowerBound: 135
  minimised:
  - makespan
  objectiveBound: 135
  objectives:
    makespan: 135
    maxWorkload: 110
    totalWorkload: 180
  observedGeneration: 1
  optimal: true
  paretoSet:
  - distinctSchedules: 1
    objectives:
      makespan: 135
      maxWorkload: 110
      totalWorkload: 180
    seed: 1
  phase: Succeeded
  runs:
  - phase: Succeeded
    reason: BoundReached
    replayable: true
    seconds: 0.024
    seed: 1
    value: 135
  schedule:
  - end: 65
    job: V1
    machine: Kettle
    operation: "10"
    start: 0
  - end: 110
    job: V2
    machine: Kettle
    operation: "10"
    start: 65
  - end: 135
    job: V1
    machine: Capper
    operation: "20"
    start: 65
  seeds:
    failed: 0
    running: 0
    succeeded: 1
    total: 1
  solverVersion: devel
  statistics:
    best: 135
    hits: 1
    mean: 135
    median: 135
    standardDeviation: 0
    worst: 135
  sweep:
    finishedFor: da532ff93edbbe07241d
    id: reread-cfcc1d48da
    input:
    - reread-cfcc1d48da-input-75d048b6eb6c73ba1044
    sourceHash: 6e37464b3e1f270f1db1-38e0b9de817f645c4bec
    startTime: "2026-12-24T23:26:48Z"
    workHash: 2654b4017b7267b09e5529a0d040794be2a504eaa2b0519bb0a2cbfaf2c1fcb8
---
apiVersion: v1
binaryData:
  data: SlNJAQAfiwgAAAAAAAD/VI+9ajMxEEX77ynMVF/gFtpNTEDtpjPGRSCVG2VziQWrH6RRSFj07mFtCEl3mcPAOavUzFnsKj5WdXHmtpWfKlZO5Y0FU6uaAguelRlHN198JJ5acepT3P0PPt5hWuhiyzv1gbfTOb4MOLBq4YLB4EDVhXjYYzR/2GgwuZxZ8GiwoRGnmgu/fn3d7zGYc5QOcct7Kl4vYRONLlCsBAaqnwU/y66SU27L1VHsCFH32o7pg1XsaHqHVE35Gq68pWyk9/7vOwAA///+iuRPFAEAAA==
immutable: true
kind: ConfigMap
metadata:
  annotations:
    jobshop.dev/problem: reread
  creationTimestamp: "2026-12-24T23:26:48Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: reread
    jobshop.dev/sweep: reread-cfcc1d48da
  name: reread-cfcc1d48da-input-75d048b6eb6c73ba1044
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: reread
    uid: 0470d079-6430-497e-b5fb-7a2bfbea9660
  resourceVersion: "217"
  uid: 3e685d49-4210-412e-b016-130c8476b829
---
apiVersion: v1
binaryData:
  data: H4sIAAAAAAAA/5TOoQ7CMBCAYb/H+HVFO9KJs0g8/oBLGIG2KefI3h1DCBDMXuDL9+BSDwj7RKA26+pzLQgpErjp8TwXQ9iZ+9UI3F27IzFg5YRMeRnexrjOmPILSSl+KL+T8VvZamvW/ymbvAzPAAAA//9McniY0AAAAA==
immutable: true
kind: ConfigMap
metadata:
  annotations:
    jobshop.dev/problem: reread
  creationTimestamp: "2026-12-24T23:26:49Z"
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: reread
    jobshop.dev/sweep: reread-cfcc1d48da
  name: reread-cfcc1d48da-schedule-ce2858ac9d6e44190db6
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: reread
    uid: 0470d079-6430-497e-b5fb-7a2bfbea9660
  resourceVersion: "227"
  uid: 0d0e1850-2de1-4049-a11b-75fbb16daa5f
---
apiVersion: jobshop.dev/v1alpha1
kind: SolverRun
metadata:
  annotations:
    jobshop.dev/problem: reread
  creationTimestamp: "2026-12-24T23:26:49Z"
  generation: 1
  labels:
    app.kubernetes.io/managed-by: jobshop
    jobshop.dev/problem: reread
    jobshop.dev/sweep: reread-cfcc1d48da
  name: reread-cfcc1d48da-1
  namespace: stored
  ownerReferences:
  - apiVersion: jobshop.dev/v1alpha1
    blockOwnerDeletion: true
    controller: true
    kind: ScheduleProblem
    name: reread
    uid: 0470d079-6430-497e-b5fb-7a2bfbea9660
  resourceVersion: "226"
  uid: 8498075a-5920-4fda-97b3-2efe33cc0521
spec:
  problem: reread
  seed: 1
status:
  outcome: SlNPAh+LCAAAAAAAAP88xiEOAkEMAMBe+QHmeEav2d6ylicg8O1uNyhQeDTi4BegMXyEoAj6QsIfCIZRs2+4l2CBumiR+2iUXISTUqFAMQVzVqHgqmwkXTIj5WxVK+euZpvPFtvdpixd89oLArzu1xYPp2M7IOB0QHhPYMRnA7/geLs85PxZISD8fQMAAP//7bir5YUAAAA=
  phase: Succeeded
  pod: reread-cfcc1d48da-87fba0-0-1
  reason: BoundReached
  seconds: 0.024
  value: 135
