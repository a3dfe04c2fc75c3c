problem:
  type: inventory
  products:
    - {product: item, demand: poisson 4, shelf_life: 4, lead_time: 1, issue: lifo, holding_cost: 0.1, waste_cost: 3}
constraints: [{measure: fill_rate, at_least: 0.97}]
