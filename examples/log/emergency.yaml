# First write the rows: python3 examples/log/generate.py examples/log/emergency.csv
problem:
  type: log
  rows: emergency.csv
  state: [patients_1, patients_2]
  action: decision
  measures: [patients_1, patients_2]
minimize: patients_1
constraints:
  - {measure: patients_2, at_most: 1}
