problem:
  type: inventory
  products:
    - {product: item, demand: poisson 0.3, shelf_life: 7, lead_time: 2, holding_cost: 0.05, order_cost: 1, waste_cost: 5}
constraints: [{measure: fill_rate, at_least: 0.9}]
