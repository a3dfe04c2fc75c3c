problem:
  type: inventory
  products:
    - {product: item, demand: 0=0.7 3=0.15 8=0.1 15=0.05, shelf_life: 3, lead_time: 1, holding_cost: 0.2, order_cost: 3, waste_cost: 1, shortage_cost: 6}
