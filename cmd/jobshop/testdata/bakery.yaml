# result-v1.json was made from this file. Neither may change: results that users have stored must always open.
apiVersion: jobshop.dev/v1alpha1
kind: ScheduleProblem
metadata: {name: bakery}
spec:
  instance:
    clock: {start: "2027-03-01T05:00", unit: minute, timeZone: Europe/Lisbon}
    shifts: [{start: "05:00", end: "07:00"}, {start: "07:30", end: "13:00"}]
    machines:
      - name: mixer
        initialFamily: wheat
        setups: [{from: wheat, to: rye, duration: 10}, {from: rye, to: wheat, duration: 15}]
    jobs:
      - name: rolls
        due: "2027-03-01T06:00"
        weight: 2
        operations:
          - {name: mix, durations: {mixer: 12.5, bench: 30}, family: wheat, lag: 20}
          - {name: bake, durations: {deck oven: 18, rack oven: 25}, uninterrupted: true}
      - name: rye loaves
        due: 100
        operations:
          - {name: mix, durations: {mixer: 20, bench: 45}, family: rye, lag: 30}
          - {name: bake, durations: {deck oven: 50, rack oven: 60}, uninterrupted: true}
      - name: "pastéis \"no\": #1"
        operations:
          - {name: mix, durations: {mixer: 15, bench: 20}, family: wheat}
          - {name: check, durations: {bench: 0}}
          - {name: bake, durations: {deck oven: 22, rack oven: 24}}
      - name: hamper
        after: [rolls, rye loaves]
        operations: [{name: pack, durations: {bench: 8}}]
  objectives: [makespan, totalWorkload, weightedTardiness]
  stop: {iterations: 3}
