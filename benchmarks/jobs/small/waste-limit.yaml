problem:
  type: inventory
  products:
    - {product: item, demand: poisson 5, shelf_life: 2, lead_time: 1, order_cost: 2, shortage_cost: 4}
constraints: [{measure: waste_units, at_most: 0.25}]
