problem: {type: gymnasium, env: Walker2d-v4}
training: {replay: true, steps: 100000}
