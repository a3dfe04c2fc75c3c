# Zipkin (2008), lost sales.
problem:
  type: inventory
  products:
    - {product: item, demand: poisson 5, lead_time: 2, holding_cost: 1, shortage_cost: 4}
