# The rows are generated. A tank fills by one with a chance of a half, and a pump that runs at random empties it by one.
problem: {type: log, rows: tank.csv, state: level, action: pump, measures: [level, energy]}
minimize: level
constraints:
  - {measure: energy, at_most: 0.5}
training: {iterations: 30, hidden_layers: [8]}
