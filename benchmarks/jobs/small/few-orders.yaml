problem:
  type: inventory
  products:
    - {product: item, demand: uniform 1..6, shelf_life: 4, lead_time: 0=0.5 1=0.5, holding_cost: 0.3, waste_cost: 2}
constraints: [{measure: orders, at_most: 0.4}, {measure: lost_units, at_most: 0.3}]
