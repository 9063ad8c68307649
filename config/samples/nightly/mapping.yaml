# How to read the export. `jobshop inspect orders.csv --save-mapping mapping.yaml` writes this file for yours.
timeZone: Europe/Berlin
unit: minute
columns:
  - {header: Order no, role: job}
  - {header: Op, role: operation}
  - {header: Cell, role: machine}
  - {header: Std time, role: duration, unit: hour}
  - {header: Promised, role: due}
  - {header: Customer, role: label}
