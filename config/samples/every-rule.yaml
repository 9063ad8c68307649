# A small shop with many rules: people with skills, a crew, a tool, an oven, outside work, waits, a deadline and a pin.
apiVersion: jobshop.dev/v1alpha1
kind: ScheduleProblem
metadata:
  name: every-rule
spec:
  instance:
    clock: {start: "2027-03-01T06:00", unit: minute, timeZone: Europe/Berlin}
    shifts:
      - {days: [Mon-Fri], start: "06:00", end: "22:00"}
    holidays: ["2027-03-03"]
    machines:
      - name: mill
        initialFamily: steel
        setups:
          - {from: steel, to: brass, duration: 25}
          - {from: brass, to: steel, duration: 40}
        downtime: [{start: "2027-03-01T12:00", end: "2027-03-01T13:00"}]
        overtime: [{start: "2027-03-01T22:00", end: "2027-03-02T00:00"}]
      - {name: bay, availableFrom: "2027-03-01T07:00"}
      - {name: oven, batchCapacity: 3}
    resources:
      - name: early-setter
        skills: [set-up, weld]
        shifts: [{days: [Mon-Fri], start: "06:00", end: "14:00"}]
      - name: late-setter
        skills: [set-up]
        shifts: [{days: [Mon-Fri], start: "14:00", end: "22:00"}]
      - name: crew
        capacity: 3
        shifts:
          - {days: [Mon-Fri], start: "06:00", end: "14:00"}
          - {days: [Mon-Fri], start: "14:00", end: "22:00", capacity: 2}
        downtime: [{start: "2027-03-01T09:00", end: "2027-03-01T11:00", amount: 1}]
      - {name: fixture, kind: tool}
    jobs:
      - name: frame
        labels: {customer: Harbour works, part: F-100}
        due: "2027-03-01T20:00"
        weight: 2
        operations:
          - name: mill
            durations: {mill: 150}
            family: steel
            setup: 30
            needs: [{skill: set-up, during: setup}, {resource: fixture}]
          - name: weld
            modes:
              - {machine: bay, duration: 120, needs: [{skill: weld}]}
              - {machine: bay, duration: 90, needs: [{resource: crew, amount: 2}]}
            maxLag: 60
          - {name: harden, durations: {oven: 180}, family: steel, size: 2, uninterrupted: true, lag: 45}
      - name: axle
        due: "2027-03-01T18:00"
        deadline: "2027-03-02"
        operations:
          - name: mill
            durations: {mill: 80}
            family: steel
            setup: 20
            needs: [{skill: set-up, during: setup}]
          - {name: harden, durations: {oven: 160}, family: steel}
          - {name: plate, modes: [{duration: 480}]}
      - name: bush
        release: "2027-03-01T08:00"
        due: "2027-03-02T10:00"
        operations:
          - name: mill
            durations: {mill: 200}
            family: brass
            setup: 15
            needs: [{skill: set-up, during: setup}, {resource: fixture}]
          - {name: inspect, durations: {bay: 30}, needs: [{resource: crew}], release: "2027-03-01T15:00"}
      - name: trolley
        after: [frame, axle, bush]
        due: "2027-03-02T12:00"
        operations:
          - {name: assemble, durations: {bay: 140}, needs: [{resource: crew, amount: 2}]}
      - name: service
        operations:
          - {name: calibrate, durations: {oven: 60}, size: 3, pinned: {machine: oven, start: "2027-03-01T06:30"}}
  objectives: [weightedTardiness]
  seeds: 2
  stop: {timeLimit: 2s}
