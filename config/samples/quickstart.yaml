# Four orders on four machines. Where `durations` names several machines, the solver picks one.
apiVersion: jobshop.dev/v1alpha1
kind: ScheduleProblem
metadata:
  name: quickstart
spec:
  instance:
    jobs:
      - name: table
        operations:
          - {name: cut, durations: {saw: 4, router: 6}}
          - {name: sand, durations: {sander: 5}}
          - {name: paint, durations: {booth: 3}}
      - name: chair
        operations:
          - {name: cut, durations: {saw: 2, router: 3}}
          - {name: shape, durations: {router: 4, sander: 6}}
          - {name: paint, durations: {booth: 2}}
      - name: shelf
        operations:
          - {name: cut, durations: {saw: 3}}
          - {name: groove, durations: {router: 2, saw: 4}}
          - {name: sand, durations: {sander: 2}}
      - name: door
        operations:
          - {name: cut, durations: {saw: 5, router: 4}}
          - {name: sand, durations: {sander: 3}}
          - {name: paint, durations: {booth: 4}}
