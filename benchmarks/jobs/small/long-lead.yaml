problem:
  type: inventory
  products:
    - {product: item, demand: poisson 2, lead_time: 6, holding_cost: 1, shortage_cost: 19}
