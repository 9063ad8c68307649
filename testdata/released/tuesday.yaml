# The plotter turns out to have been down all morning, and there is a new order.
instance:
  clock: {start: "2027-09-06T07:00", timeZone: Europe/Vienna}
  machines:
    - {name: press, setups: [{from: red, to: blue, duration: 45}, {from: blue, to: red, duration: 25}]}
    - {name: plotter, downtime: [{start: 0, end: 150}]}
  jobs:
    - {name: poster, due: 60, operations: [{name: print, durations: {press: 40}, family: red}, {name: trim, durations: {cutter: 15}}]}
    - {name: flyer, due: 300, operations: [{name: plot, durations: {plotter: 50}}, {name: fold, durations: {folder: 200}}]}
    - {name: banner, due: 130, operations: [{name: print, durations: {press: 20}, family: blue}]}
objectives: [weightedTardiness]
stop: {iterations: 2}
