# The first release made the results in this directory. None of them may change: what users have stored must open.
instance:
  clock: {start: "2027-09-06T07:00", timeZone: Europe/Vienna}
  machines:
    - {name: press, setups: [{from: red, to: blue, duration: 45}, {from: blue, to: red, duration: 25}]}
  jobs:
    - {name: poster, due: 60, operations: [{name: print, durations: {press: 40}, family: red}, {name: trim, durations: {cutter: 15}}]}
    - {name: flyer, due: 300, operations: [{name: plot, durations: {plotter: 50}}, {name: fold, durations: {folder: 200}}]}
objectives: [weightedTardiness]
stop: {iterations: 2}
