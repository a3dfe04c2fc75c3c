problem: {type: battery, capacity: 8}
maximize: profit
constraints:
  - {measure: wear, at_most: 0.3}
