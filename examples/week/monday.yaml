# The week of docs/week.md begins with five orders.
objectives: [weightedTardiness]
stop: {iterations: 20}
instance:
  clock: {start: "2027-03-01T06:00", timeZone: Europe/Berlin}
  shifts: [{days: [Mon-Fri], start: "06:00", end: "14:00"}]
  machines:
    - {name: Mill 1}
    - name: Booth
      initialFamily: white
      setups: [{from: white, to: black, duration: 30}, {from: black, to: white, duration: 90}]
  jobs:
    - name: Bracket
      due: "2027-03-01"
      labels: {customer: Dock 4}
      operations:
        - {name: Saw, durations: {Saw: 60}}
        - {name: Mill, durations: {Mill 1: 150, Mill 2: 210}}
        - {name: Paint, durations: {Booth: 90}, family: white}
    - name: Housing
      quantity: 40
      due: "2027-03-02"
      labels: {customer: Pumpworks}
      operations:
        - {name: Saw, durations: {Saw: 120}}
        - {name: Mill, setup: 30, durations: {Mill 1: 480, Mill 2: 600}}
        - {name: Paint, durations: {Booth: 120}, family: white}
    - name: Lever
      due: "2027-03-02"
      labels: {customer: Dock 4}
      operations:
        - {name: Saw, durations: {Saw: 90}}
        - {name: Mill, durations: {Mill 1: 300, Mill 2: 330}}
        - {name: Paint, durations: {Booth: 90}, family: black}
    - name: Flange
      due: "2027-03-03"
      labels: {customer: Pumpworks}
      operations:
        - {name: Saw, durations: {Saw: 150}}
        - {name: Mill, durations: {Mill 1: 360, Mill 2: 450}}
        - {name: Paint, durations: {Booth: 120}, family: black}
    - name: Cover
      due: "2027-03-04"
      labels: {customer: Liftco}
      operations:
        - {name: Saw, durations: {Saw: 120}}
        - {name: Mill, durations: {Mill 1: 420, Mill 2: 480}}
        - {name: Paint, durations: {Booth: 180}, family: white}
