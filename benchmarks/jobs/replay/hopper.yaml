problem: {type: gymnasium, env: Hopper-v4}
training: {replay: true, steps: 100000}
