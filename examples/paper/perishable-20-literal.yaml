# The paper's section 7.3 with the settings of its Appendix C in place of our defaults. It takes 100 million steps of
# one sample for each network, so expect a long wait; --set training.iterations=20 gives a taste.
problem:
  type: inventory
  products: perishable-20.csv
  defaults:
    demand: uniform 1..10
    shelf_life: 5
    lead_time: 0=0.2 1=0.32 2=0.288 3=0.1536 4=0.0384
    max_order: 9
    waste_cost: 10
discount: 0.95
constraints:
  - {measure: lost_units, at_most: 30}
training:
  iterations: 500
  step_size: 0.02
  scaled_steps: false
  warm_start: false
  output: average
  paths: 8
  path_steps: 1250
  batch_size: 1
  learning_rate: 0.0003
  learning_rate_decay: false
  targets: sampled
  trace: 0
  exploration: 0
  entropy: 0
  features: false
