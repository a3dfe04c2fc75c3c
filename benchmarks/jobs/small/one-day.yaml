problem:
  type: inventory
  products:
    - {product: item, demand: poisson 8, shelf_life: 1, lead_time: 1=0.8 2=0.2, waste_cost: 2, unit_cost: 1}
constraints: [{measure: fill_rate, at_least: 0.8}]
