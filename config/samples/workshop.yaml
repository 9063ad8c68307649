# A small flexible job shop: six orders over two lathes, two mills and a grinder.
apiVersion: jobshop.dev/v1alpha1
kind: ScheduleProblem
metadata:
  name: workshop
spec:
  instance:
    jobs:
      - name: shaft
        operations:
          - {name: turn, durations: {lathe-1: 7, lathe-2: 9}}
          - {name: keyway, durations: {mill-1: 4, mill-2: 3}}
          - {name: grind, durations: {grinder: 5}}
      - name: flange
        operations:
          - {name: turn, durations: {lathe-1: 4, lathe-2: 5}}
          - {name: drill, durations: {mill-1: 5, mill-2: 7}}
          - {name: chamfer, durations: {lathe-1: 2, lathe-2: 2}}
      - name: housing
        operations:
          - {name: face, durations: {mill-1: 8, mill-2: 11}}
          - {name: bore, durations: {lathe-2: 6, mill-1: 7}}
          - {name: drill, durations: {mill-1: 3, mill-2: 4}}
      - name: gear
        operations:
          - {name: turn, durations: {lathe-1: 3, lathe-2: 4}}
          - {name: cut-teeth, durations: {mill-2: 9}}
          - {name: grind, durations: {grinder: 6}}
      - name: bracket
        operations:
          - {name: face, durations: {mill-1: 4, mill-2: 4, grinder: 7}}
          - {name: slot, durations: {mill-1: 3, mill-2: 5}}
      - name: bushing
        operations:
          - {name: turn, durations: {lathe-1: 5, lathe-2: 6}}
          - {name: hone, durations: {grinder: 3, lathe-1: 6}}
  seeds: 4
  stop: {timeLimit: 2s}
