# A dairy that works around the clock. The pasteuriser fills a tank, which stays full until the filler has emptied it.
# Natural yoghurt never follows nuts on a filler, and both fillers share one cleaning skid.
apiVersion: jobshop.dev/v1alpha1
kind: ScheduleProblem
metadata:
  name: dairy
spec:
  instance:
    clock: {start: "2027-03-01T04:00", unit: minute, timeZone: Europe/Berlin}
    resources:
      - {name: cleaning-skid, kind: tool}
    materials:
      - name: milk
        stock: 14000
        receipts: [{at: "2027-03-01T11:00", amount: 12000}, {at: "2027-03-01T19:00", amount: 12000}]
    machines:
      - name: filler-1
        initialFamily: natural
        changeoverNeeds: [{resource: cleaning-skid}]
        setups:
          - {from: nut, to: natural, forbidden: true}
          - {from: nut, duration: 90}
          - {to: natural, duration: 40}
          - {duration: 15}
      - name: filler-2
        initialFamily: natural
        changeoverNeeds: [{resource: cleaning-skid}]
        setups:
          - {from: nut, to: natural, forbidden: true}
          - {from: nut, duration: 90}
          - {to: natural, duration: 40}
          - {duration: 15}
    jobs:
      - name: natural-cups
        due: "2027-03-01T13:00"
        operations:
          - {name: heat, durations: {pasteuriser: 50}, consumes: [{material: milk, amount: 5000}], maxLag: 0, teardown: 15}
          - name: ripen
            durations: {tank-1: 270, tank-2: 270, tank-3: 270}
            takesMachine: atPreviousStart
            holdsMachine: untilNextEnd
            teardown: 30
            maxLag: 180
          - {name: fill, durations: {filler-1: 125, filler-2: 150}, family: natural}
      - name: cherry-cups
        due: "2027-03-01T14:00"
        operations:
          - {name: heat, durations: {pasteuriser: 40}, consumes: [{material: milk, amount: 4000}], maxLag: 0, teardown: 15}
          - name: ripen
            durations: {tank-1: 240, tank-2: 240, tank-3: 240}
            takesMachine: atPreviousStart
            holdsMachine: untilNextEnd
            teardown: 30
            maxLag: 180
          - {name: fill, durations: {filler-1: 100, filler-2: 120}, family: fruit}
      - name: hazelnut-cups
        due: "2027-03-01T13:00"
        operations:
          - {name: heat, durations: {pasteuriser: 30}, consumes: [{material: milk, amount: 3000}], maxLag: 0, teardown: 15}
          - name: ripen
            durations: {tank-1: 240, tank-2: 240, tank-3: 240}
            takesMachine: atPreviousStart
            holdsMachine: untilNextEnd
            teardown: 30
            maxLag: 180
          - {name: fill, durations: {filler-1: 75, filler-2: 90}, family: nut}
      - name: peach-cups
        due: "2027-03-01T22:00"
        operations:
          - {name: heat, durations: {pasteuriser: 40}, consumes: [{material: milk, amount: 4000}], maxLag: 0, teardown: 15}
          - name: ripen
            durations: {tank-1: 240, tank-2: 240, tank-3: 240}
            takesMachine: atPreviousStart
            holdsMachine: untilNextEnd
            teardown: 30
            maxLag: 180
          - {name: fill, durations: {filler-1: 100, filler-2: 120}, family: fruit}
      - name: natural-tubs
        due: "2027-03-01T23:00"
        operations:
          - {name: heat, durations: {pasteuriser: 60}, consumes: [{material: milk, amount: 6000}], maxLag: 0, teardown: 15}
          - name: ripen
            durations: {tank-1: 300, tank-2: 300, tank-3: 300}
            takesMachine: atPreviousStart
            holdsMachine: untilNextEnd
            teardown: 30
            maxLag: 180
          - {name: fill, durations: {filler-1: 150, filler-2: 180}, family: natural}
      - name: walnut-cups
        due: "2027-03-01T20:00"
        operations:
          - {name: heat, durations: {pasteuriser: 20}, consumes: [{material: milk, amount: 2000}], maxLag: 0, teardown: 15}
          - name: ripen
            durations: {tank-1: 240, tank-2: 240, tank-3: 240}
            takesMachine: atPreviousStart
            holdsMachine: untilNextEnd
            teardown: 30
            maxLag: 180
          - {name: fill, durations: {filler-1: 50, filler-2: 60}, family: nut}
      - name: vanilla-cups
        due: "2027-03-02T06:00"
        operations:
          - {name: heat, durations: {pasteuriser: 40}, consumes: [{material: milk, amount: 4000}], maxLag: 0, teardown: 15}
          - name: ripen
            durations: {tank-1: 240, tank-2: 240, tank-3: 240}
            takesMachine: atPreviousStart
            holdsMachine: untilNextEnd
            teardown: 30
            maxLag: 180
          - {name: fill, durations: {filler-1: 100, filler-2: 120}, family: vanilla}
      - name: natural-pails
        due: "2027-03-02T06:00"
        operations:
          - {name: heat, durations: {pasteuriser: 50}, consumes: [{material: milk, amount: 5000}], maxLag: 0, teardown: 15}
          - name: ripen
            durations: {tank-1: 300, tank-2: 300, tank-3: 300}
            takesMachine: atPreviousStart
            holdsMachine: untilNextEnd
            teardown: 30
            maxLag: 180
          - {name: fill, durations: {filler-1: 125, filler-2: 150}, family: natural}
      - name: berry-cups
        due: "2027-03-02T05:00"
        operations:
          - {name: heat, durations: {pasteuriser: 30}, consumes: [{material: milk, amount: 3000}], maxLag: 0, teardown: 15}
          - name: ripen
            durations: {tank-1: 240, tank-2: 240, tank-3: 240}
            takesMachine: atPreviousStart
            holdsMachine: untilNextEnd
            teardown: 30
            maxLag: 180
          - {name: fill, durations: {filler-1: 75, filler-2: 90}, family: fruit}
  objectives: [weightedTardiness]
  stop: {timeLimit: 2s}
