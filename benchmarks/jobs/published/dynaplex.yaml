# DynaPlex's perishable test case.
problem:
  type: inventory
  products:
    - {product: item, demand: poisson 4, shelf_life: 3, shortage_cost: 100, waste_cost: 100}
