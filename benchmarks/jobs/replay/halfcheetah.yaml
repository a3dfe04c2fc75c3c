problem: {type: gymnasium, env: HalfCheetah-v4}
training: {replay: true, steps: 100000}
