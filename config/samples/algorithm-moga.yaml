# The multi-objective algorithm of Hsieh and others (2016). The parameters shown are the defaults.
apiVersion: jobshop.dev/v1alpha1
kind: ScheduleProblem
metadata:
  name: joinery-moga
spec:
  algorithm:
    name: moga
    moga:
      population: 1000
      crossover: 0.95
      mutation: 0.05
      normalization: true
      sortedPriorities: true
      diverseMachines: true
  objectives: [makespan, totalWorkload, maxWorkload]
  seeds: 2
  instance:
    jobs:
      - name: door
        operations:
          - {name: saw, durations: {panel-saw: 4, router: 6}}
          - {name: edge, durations: {edger: 5}}
          - {name: drill, durations: {router: 3, drill: 4}}
      - name: shelf
        operations:
          - {name: saw, durations: {panel-saw: 3}}
          - {name: drill, durations: {router: 2, drill: 5}}
          - {name: edge, durations: {edger: 4}}
      - name: drawer
        operations:
          - {name: groove, durations: {router: 5, panel-saw: 7}}
          - {name: drill, durations: {drill: 3, router: 2}}
          - {name: trim, durations: {panel-saw: 2, edger: 3}}
      - name: worktop
        operations:
          - {name: saw, durations: {panel-saw: 6, router: 8}}
          - {name: cut-out, durations: {router: 4, drill: 7}}
          - {name: edge, durations: {edger: 3}}
