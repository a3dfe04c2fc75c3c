problem:
  type: inventory
  defaults: {shelf_life: 2, holding_cost: 0.2, order_cost: 1, waste_cost: 1}
  products:
    - {product: milk, demand: uniform 0..4}
    - {product: "=never", demand: 0}
