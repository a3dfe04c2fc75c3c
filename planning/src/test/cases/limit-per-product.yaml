problem:
  type: inventory
  defaults: {shelf_life: 2, max_order: 6, demand: poisson 2, order_cost: 1}
  products: [{product: cheap, waste_cost: 1}, {product: dear, waste_cost: 9}]
constraints: [{measure: fill_rate, at_least: 0.85, per: product}, {measure: fill_rate, at_least: 0.91}]
