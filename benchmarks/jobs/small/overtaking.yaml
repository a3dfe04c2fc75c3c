problem:
  type: inventory
  products:
    - {product: item, demand: uniform 0..4, shelf_life: 3, lead_time: 0=0.3 1=0.3 2=0.2 3=0.2, holding_cost: 0.5, order_cost: 1, waste_cost: 4, shortage_cost: 5}
discount: 0.95
