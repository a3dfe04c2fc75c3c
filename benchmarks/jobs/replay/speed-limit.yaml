problem:
  type: gymnasium
  env: speed_limit:make
  args: {task: HalfCheetah-v4, speed: 3.2096}
constraints:
  - {measure: cost, at_most: 25}
training: {replay: true, steps: 300000}
