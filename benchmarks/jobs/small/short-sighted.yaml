problem:
  type: inventory
  products:
    - {product: item, demand: geometric 4, shelf_life: 2, lead_time: 2, unit_cost: 3, holding_cost: 1, waste_cost: 7, shortage_cost: 15}
discount: 0.8
