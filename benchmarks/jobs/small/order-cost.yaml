problem:
  type: inventory
  products:
    - {product: item, demand: geometric 3, lead_time: 1, holding_cost: 0.1, order_cost: 20}
constraints: [{measure: fill_rate, at_least: 0.95}]
