problem:
  type: inventory
  products:
    - {product: item, demand: negative_binomial 10 6, shelf_life: 3, lead_time: 2, pack_size: 6, holding_cost: 0.05, order_cost: 2, waste_cost: 1, shortage_cost: 3}
