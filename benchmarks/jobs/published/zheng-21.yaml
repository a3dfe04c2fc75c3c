# Zheng and Federgruen (1991), backlog. An (s,S) rule is optimal here.
problem:
  type: newsvendor
  products:
    - {product: item, demand: poisson 21, holding_cost: 1, backlog_cost: 9, order_cost: 64}
