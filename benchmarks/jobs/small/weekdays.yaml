problem:
  type: inventory
  products:
    - {product: item, demand: [poisson 2, poisson 2, poisson 3, poisson 3, poisson 6, poisson 9, 0], shelf_life: 3, lead_time: 1, holding_cost: 0.1, order_cost: 4, waste_cost: 2}
constraints: [{measure: fill_rate, at_least: 0.95}]
