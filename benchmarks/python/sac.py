"""The steps a second of Stable-Baselines3's SAC with its defaults, once it learns: sac.py ENV STEPS"""

import sys
import time

from stable_baselines3 import SAC


def main(task: str, steps: str) -> None:
    model = SAC("MlpPolicy", task, seed=1, device="cpu").learn(300)
    start = time.perf_counter()
    model.learn(int(steps), reset_num_timesteps=False)
    print(f"{int(steps) / (time.perf_counter() - start):.0f} steps a second")


if __name__ == "__main__":
    main(*sys.argv[1:])
