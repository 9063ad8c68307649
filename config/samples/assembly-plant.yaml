# An assembly plant. Frames are cut by laser or punched, move on in transfer batches, and are welded across a change of
# shift. Each conveyor takes floor space until it is packed, and motors that have yet to arrive.
apiVersion: jobshop.dev/v1alpha1
kind: ScheduleProblem
metadata:
  name: assembly-plant
spec:
  instance:
    clock: {start: "2027-03-01T06:00", unit: minute, timeZone: Europe/Berlin}
    shifts:
      - {days: [Mon-Fri], start: "06:00", end: "22:00"}
    resources:
      - {name: early-welder, skills: [weld], shifts: [{days: [Mon-Fri], start: "06:00", end: "14:00"}]}
      - {name: late-welder, skills: [weld], shifts: [{days: [Mon-Fri], start: "14:00", end: "22:00"}]}
      - {name: fitters, capacity: 3}
    materials:
      - {name: motor, stock: 3, receipts: [{at: "2027-03-03T10:00", amount: 4}], leadTime: 14400}
      - {name: belt, stock: 40, receipts: [{at: "2027-03-02T08:00", amount: 60}]}
      - {name: frame, stock: 4}
      - {name: floor, stock: 60}
    jobs:
      - name: frames-1
        quantity: 8
        routes: [laser, punch]
        operations:
          - {name: cut, routes: [laser], durations: {laser: 240}, transfer: 2}
          - {name: punch, routes: [punch], durations: {press: 100}, setup: 30, transfer: 2}
          - {name: deburr, routes: [punch], durations: {bench: 160}, transfer: 2}
          - name: weld
            durations: {bay-1: 520, bay-2: 520}
            needs: [{skill: weld, handover: true}]
            produces: [{material: frame, amount: 8}]
            labels: {text: Weld all seams and check the diagonals}
      - name: frames-2
        quantity: 6
        routes: [laser, punch]
        operations:
          - {name: cut, routes: [laser], durations: {laser: 190}, transfer: 2}
          - {name: punch, routes: [punch], durations: {press: 80}, setup: 30, transfer: 2}
          - {name: deburr, routes: [punch], durations: {bench: 120}, transfer: 2}
          - name: weld
            durations: {bay-1: 400, bay-2: 400}
            needs: [{skill: weld, handover: true}]
            produces: [{material: frame, amount: 6}]
            labels: {text: Weld all seams and check the diagonals}
      - name: frames-3
        quantity: 10
        routes: [laser, punch]
        operations:
          - {name: cut, routes: [laser], durations: {laser: 300}, transfer: 2}
          - {name: punch, routes: [punch], durations: {press: 120}, setup: 30, transfer: 2}
          - {name: deburr, routes: [punch], durations: {bench: 200}, transfer: 2}
          - name: weld
            durations: {bay-1: 640, bay-2: 640}
            needs: [{skill: weld, handover: true}]
            produces: [{material: frame, amount: 10}]
            labels: {text: Weld all seams and check the diagonals}
      - name: conveyor-1
        labels: {customer: Quarry}
        due: "2027-03-01"
        weight: 2
        parallel: true
        operations:
          - name: build
            durations: {line-1: 240, line-2: 240}
            needs: [{resource: fitters, amount: 2}]
            consumes: [{material: frame, amount: 4}, {material: belt, amount: 12}, {material: floor, amount: 20}]
          - {name: wire, durations: {panel-shop: 120}, needs: [{resource: fitters}]}
          - name: fit-drive
            after: [{operation: build}, {operation: wire}]
            durations: {line-1: 60, line-2: 60}
            needs: [{resource: fitters}]
            consumes: [{material: motor, amount: 1}]
          - name: pack
            after: [{operation: fit-drive}]
            durations: {dock: 45}
            produces: [{material: floor, amount: 20}]
      - name: conveyor-2
        labels: {customer: Bakery}
        due: "2027-03-02"
        parallel: true
        operations:
          - name: build
            durations: {line-1: 200, line-2: 200}
            needs: [{resource: fitters, amount: 2}]
            consumes: [{material: frame, amount: 4}, {material: belt, amount: 10}, {material: floor, amount: 20}]
          - {name: wire, durations: {panel-shop: 90}, needs: [{resource: fitters}]}
          - name: fit-drive
            after: [{operation: build}, {operation: wire}]
            durations: {line-1: 60, line-2: 60}
            needs: [{resource: fitters}]
            consumes: [{material: motor, amount: 1}]
          - name: pack
            after: [{operation: fit-drive}]
            durations: {dock: 45}
            produces: [{material: floor, amount: 20}]
      - name: conveyor-3
        labels: {customer: Parcel hub}
        due: "2027-03-02"
        weight: 3
        parallel: true
        operations:
          - name: build
            durations: {line-1: 420, line-2: 420}
            needs: [{resource: fitters, amount: 2}]
            consumes: [{material: frame, amount: 6}, {material: belt, amount: 24}, {material: floor, amount: 40}]
          - {name: wire, durations: {panel-shop: 180}, needs: [{resource: fitters}]}
          - name: fit-drive
            after: [{operation: build}, {operation: wire}]
            durations: {line-1: 120, line-2: 120}
            needs: [{resource: fitters}]
            consumes: [{material: motor, amount: 2}]
          - name: pack
            after: [{operation: fit-drive}]
            durations: {dock: 45}
            produces: [{material: floor, amount: 40}]
      - name: conveyor-4
        labels: {customer: Sawmill}
        due: "2027-03-03"
        parallel: true
        operations:
          - name: build
            durations: {line-1: 300, line-2: 300}
            needs: [{resource: fitters, amount: 2}]
            consumes: [{material: frame, amount: 5}, {material: belt, amount: 16}, {material: floor, amount: 30}]
          - {name: wire, durations: {panel-shop: 120}, needs: [{resource: fitters}]}
          - name: fit-drive
            after: [{operation: build}, {operation: wire}]
            durations: {line-1: 60, line-2: 60}
            needs: [{resource: fitters}]
            consumes: [{material: motor, amount: 1}]
          - name: pack
            after: [{operation: fit-drive}]
            durations: {dock: 45}
            produces: [{material: floor, amount: 30}]
      - name: conveyor-5
        labels: {customer: Cannery}
        due: "2027-03-04"
        parallel: true
        operations:
          - name: build
            durations: {line-1: 240, line-2: 240}
            needs: [{resource: fitters, amount: 2}]
            consumes: [{material: frame, amount: 4}, {material: belt, amount: 12}, {material: floor, amount: 20}]
          - {name: wire, durations: {panel-shop: 150}, needs: [{resource: fitters}]}
          - name: fit-drive
            after: [{operation: build}, {operation: wire}]
            durations: {line-1: 60, line-2: 60}
            needs: [{resource: fitters}]
            consumes: [{material: motor, amount: 1}]
          - name: pack
            after: [{operation: fit-drive}]
            durations: {dock: 45}
            produces: [{material: floor, amount: 20}]
      - name: conveyor-6
        labels: {customer: Airport}
        due: "2027-03-04"
        weight: 2
        parallel: true
        operations:
          - name: build
            durations: {line-1: 330, line-2: 330}
            needs: [{resource: fitters, amount: 2}]
            consumes: [{material: frame, amount: 5}, {material: belt, amount: 20}, {material: floor, amount: 30}]
          - {name: wire, durations: {panel-shop: 160}, needs: [{resource: fitters}]}
          - name: fit-drive
            after: [{operation: build}, {operation: wire}]
            durations: {line-1: 60, line-2: 60}
            needs: [{resource: fitters}]
            consumes: [{material: motor, amount: 1}]
          - name: pack
            after: [{operation: fit-drive}]
            durations: {dock: 45}
            produces: [{material: floor, amount: 30}]
  objectives: [weightedTardiness]
  stop: {timeLimit: 2s}
