"""Small environments with known answers, and some that misbehave. As a command, it plays an export of one."""

import json
import os
import random
import sys
import time

import gymnasium
import numpy as np
from gymnasium import spaces


class Signs(gymnasium.Env):
    """Each step shows a sign. Every part of the action that agrees with it earns an equal share of 1."""

    def __init__(self, kind="discrete"):
        self.kind = kind
        self.observation_space = spaces.Dict({"sign": spaces.Discrete(2), "noise": spaces.Box(-1, 1, (2,))})
        self.action_space = {
            "discrete": spaces.Discrete(3, start=-1),
            "multi": spaces.MultiDiscrete([2, 3]),
            "box": spaces.Box(2, 6, (2, 1)),
            "nested": spaces.Dict(
                {"a": spaces.Tuple([spaces.Discrete(2), spaces.Box(-1, 1, (1,))]), "b": spaces.MultiBinary(1)}
            ),
        }[kind]

    def observe(self):
        self.sign = int(self.np_random.integers(2))
        return {"sign": self.sign, "noise": self.np_random.uniform(-1, 1, 2).astype(np.float32)}

    def reset(self, *, seed=None, options=None):
        super().reset(seed=seed)
        return self.observe(), {}

    def step(self, action):
        assert self.action_space.contains(action), action
        if self.kind == "discrete":
            right = [action == 2 * self.sign - 1]
        elif self.kind == "multi":
            right = [action[0] == self.sign, action[1] == 2 - self.sign]
        elif self.kind == "box":
            right = [(action[0, 0] > 4) == self.sign, (action[1, 0] < 4) == self.sign]
        else:
            right = [action["a"][0] == self.sign, (action["a"][1][0] > 0) == self.sign, action["b"][0] != self.sign]
        return self.observe(), float(np.mean(right)), False, False, {}


class Doors(gymnasium.Env):
    """Door n pays n, and only the mask tells which are open. The best open one pays 1.25 on average."""

    observation_space = spaces.Discrete(1)
    action_space = spaces.Discrete(3)

    def info(self):
        self.open = np.array([1, *self.np_random.integers(2, size=2)], np.int8)
        return {"action_mask": self.open}

    def reset(self, *, seed=None, options=None):
        super().reset(seed=seed)
        return 0, self.info()

    def step(self, action):
        assert self.open[action]
        return 0, float(action), False, False, self.info()


class SpeltDoors(Doors):
    """The mask is in the observation, whose flattening spells each flag out."""

    def __init__(self, flags=3):
        self.observation_space = spaces.Dict(a=spaces.Discrete(2), action_mask=spaces.MultiDiscrete([2] * flags))

    def reset(self, *, seed=None, options=None):
        return {"a": 0, **super().reset(seed=seed)[1]}, {}

    def step(self, action):
        _, *result, info = super().step(action)
        return {"a": 0, **info}, *result, {}


class Switches(gymnasium.Env):
    """Each part pays its value, but the mask forces the switches to 0, 1 and either, and shuts the last door."""

    observation_space = spaces.Discrete(1)
    action_space = spaces.Dict(dial=spaces.Box(0, 1, (1,)), door=spaces.Discrete(3), switches=spaces.MultiBinary(3))

    def info(self):
        return {"action_mask": {"switches": np.int8([0, 1, 2]), "door": np.int8([1, 1, 0]), "dial": None}}

    def reset(self, *, seed=None, options=None):
        return 0, self.info()

    def step(self, action):
        return 0, float(action["door"] + action["switches"] @ [1, -1, 1]), False, False, self.info()


class Edge(gymnasium.Env):
    """The best action lies on bounds that 32 bits cannot hold."""

    observation_space = spaces.Discrete(1)
    action_space = spaces.Box(np.array([0.1, 0.7]), np.array([0.3, 0.9]), dtype=np.float64)

    def reset(self, *, seed=None, options=None):
        return 0, {}

    def step(self, action):
        assert self.action_space.contains(action), action
        return 0, float(10 * (action[0] - action[1])), False, False, {}


class Dice(gymnasium.Env):
    """It draws from the global generators."""

    observation_space = spaces.Discrete(1)
    action_space = spaces.Discrete(2)

    def __init__(self):
        self.luck = np.random.random() / 100

    def reset(self, *, seed=None, options=None):
        np.random.seed(seed)
        return 0, {}

    def step(self, action):
        return 0, action * np.random.random() + random.random() + self.luck, False, False, {}


def echo(**arguments):
    raise RuntimeError(repr(arguments))


class Risk(gymnasium.Env):
    """Action 1 earns 1 and costs 1, so a limit needs a policy that randomises."""

    observation_space = spaces.Box(0, 1, (1,))
    action_space = spaces.Discrete(2)

    def __init__(self, fault=None):
        self.fault, self.steps = fault, 0
        if fault == "text":
            self.observation_space = spaces.Text(5)

    def reset(self, *, seed=None, options=None):
        return np.zeros(1, np.float32), {}

    def step(self, action):
        self.steps += 1
        fault = self.fault if self.steps > 200 or self.fault in ("safety", "prints", "vector") else None
        state = np.full(1, np.nan if fault == "nan" else 0, np.float32)
        if fault == "prints":
            print("noise")
            os.write(1, b"R\0\0\0\1")
        if fault == "dies":
            print("Last words", flush=True)
            os._exit(7)
        if fault == "hangs":
            time.sleep(600)
        if fault == "raises":
            raise RuntimeError("The motor is on fire")
        if fault == "vector":
            return state, np.array([action, 2 - 3 * action]), False, False, {}
        if fault == "safety":
            return state, float(action), float(action), False, False, {}
        return state, float(action), False, False, {"cost": float(action)}


def lanes(mode):
    """Three lanes of episodes that end after four steps."""

    def short():
        return gymnasium.wrappers.TimeLimit(Risk(), 4)

    return gymnasium.vector.SyncVectorEnv([short] * 3, autoreset_mode=mode)


def lowest_door(observation, info):
    return int(np.argmax(info["action_mask"]))


def highest_door(observation, info):
    return int(np.flatnonzero(info["action_mask"])[-1])


def no_door(observation):
    return 3


def play(job, model):
    import onnxruntime

    problem = json.loads(job)
    env = globals()[problem["env"].split(":")[1]](**problem.get("args", {}))
    session = onnxruntime.InferenceSession(model)
    observation, info = env.reset(seed=1)
    rewards = []
    for _ in range(4000):
        inputs = {"state": [spaces.flatten(env.observation_space, observation)]}
        if "action_mask" in info:
            inputs["action_mask"] = np.array([info["action_mask"]], np.float32)
        action = session.run(["action"], inputs)[0][0]
        if isinstance(env.action_space, spaces.Dict):
            action = spaces.unflatten(env.action_space, action)
        observation, reward, *_, info = env.step(action)
        rewards.append(reward)
    print("Mean:", np.mean(rewards))


if __name__ == "__main__":
    play(*sys.argv[1:])
