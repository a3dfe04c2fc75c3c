"""Steps copies of a Gymnasium environment for cmdp4j, over standard input and output.

A request is a length and so many bytes; an answer has a letter for its kind in front. The first request is JSON and
says what to make, and is answered by a description. Each further one has a row of doubles for each copy: what to do,
a seed, and the action. Its answer has a row too: how the episode stands, the measures, the state that the step led
to, and the state in which the next begins. The request "?" asks which sparse measures no step has had, and "!"
with a byte for its index what a rule does in each copy.
"""

from __future__ import annotations

import faulthandler
import importlib
import inspect
import json
import os
import pickle
import random
import re
import signal
import struct
import sys
import threading
import time
import traceback
from typing import Any, BinaryIO, Callable

GREETING = b"\0cmdp4j-worker-1\n"
REST, PLAY, PLAY_LAST, RESET = range(4)
GOES_ON, TERMINATED, TRUNCATED = range(3)
ABSENT, ASK = b"?", b"!"
ENDLESS = -1
NO_END = 2**62
MASK = "action_mask"
MOST_CHOICES_IN_A_BOX = 64
MOST_STATE_NUMBERS = 20_000


class Refusal(Exception):
    """A fault that needs no traceback."""


def typed(value: Any) -> Any:
    """A job's values arrive as text. What reads as JSON, or as a number of YAML's, is taken as that."""
    if isinstance(value, dict):
        return {key: typed(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return [typed(entry) for entry in value]
    if re.fullmatch(r"[-+]?(0x[\da-fA-F]+|[1-9]\d*(_\d+)*)", value):
        return int(value, 0)
    if re.fullmatch(r"[-+]?((\d+\.\d*|\.\d+)([eE][-+]?\d+)?|\.inf)", value):
        return float(value.replace(".inf", "inf"))
    try:
        return json.loads({"": "null", "True": "true", "False": "false"}.get(value, value))
    except ValueError:
        return value


def factory_of(name: str, time_limit: int) -> Callable[..., Any]:
    """A function in a module, or a registered id, with Gymnasium's own module:id too."""
    module, _, rest = name.rpartition(":")
    if module and callable(getattr(importlib.import_module(module), rest, None)):
        factory: Callable[..., Any] = getattr(sys.modules[module], rest)
        return factory
    library = gym
    if rest.startswith("Safety") and (rest not in gym.registry or "safety_gymnasium" in sys.modules):
        # It lists its ids with Gymnasium too, which can make only those that have "Gymnasium" in their names.
        safety = importlib.import_module("safety_gymnasium")
        library = gym if "Gymnasium-" in rest else safety
    limit = {"max_episode_steps": NO_END if time_limit == ENDLESS else time_limit} if time_limit else {}
    spec = gym.registry.get(rest)
    if spec and not spec.entry_point:
        return lambda **arguments: gym.make_vec(rest, **{"num_envs": 1, **arguments})
    return lambda **arguments: library.make(rest, **{**limit, **arguments})


def made(factory: Callable[..., Any], arguments: dict[str, Any]) -> Any:
    """One environment. A vector environment is made as narrow as its factory allows."""
    narrow = {"num_envs": 1} if "num_envs" in inspect.signature(factory).parameters else {}
    env = factory(**{**narrow, **arguments})
    return FirstLane(env) if hasattr(env, "single_action_space") else env


class FirstLane:
    """A vector environment as a single one. Its lanes cannot be reset apart, so only the first one counts."""

    def __init__(self, lanes: Any) -> None:
        self.lanes = lanes
        self.observation_space, self.action_space = lanes.single_observation_space, lanes.single_action_space
        self.spec, self.close = getattr(lanes, "spec", None), lanes.close

    def first(self, observations: Any) -> Any:
        return next(iter(gym.vector.utils.iterate(self.lanes.observation_space, observations)))

    @staticmethod
    def own(infos: dict[str, Any]) -> dict[str, Any]:
        """Beside each key, one with an underscore says which lanes have it."""
        given = {key: value for key, value in infos.items() if key[0] != "_" and infos.get(f"_{key}", [True])[0]}
        return {
            key: FirstLane.own(value) if isinstance(value, dict) else value[0] if np.ndim(value) else value
            for key, value in given.items()
        }

    def reset(self, seed: int) -> tuple[Any, dict[str, Any]]:
        observations, infos = self.lanes.reset(seed=seed)
        return self.first(observations), self.own(infos)

    def step(self, action: Any) -> tuple[Any, ...]:
        count, tools = self.lanes.num_envs, gym.vector.utils
        actions = tools.concatenate(
            self.action_space, [action] * count, tools.create_empty_array(self.action_space, count)
        )
        observations, *figures, infos = self.lanes.step(actions)
        info = self.own(infos)
        # A lane that resets itself in the same step keeps its last observation and info apart.
        last = info.get("final_obs", info.get("final_observation"))
        seen = self.first(observations) if last is None else last
        return seen, *(figure[0] for figure in figures), info.get("final_info", info)


def rule_of(name: str) -> Callable[[Any, dict[str, Any]], Any]:
    """A baseline, which gets the info too if it must have two arguments."""
    module, _, rest = name.rpartition(":")
    try:
        rule = getattr(importlib.import_module(module), rest)
    except (ImportError, AttributeError) as error:
        raise Refusal(f"the baseline {name} cannot be found ({error}). Correct problem.baselines.") from None
    needed = [own for own in inspect.signature(rule).parameters.values() if own.default is own.empty]
    return (lambda seen, info: rule(seen, info)) if len(needed) > 1 else (lambda seen, _: rule(seen))


def numbers_of(space: Any, action: Any) -> list[float]:
    """A value for each control of an action."""
    if isinstance(space, gym.spaces.Dict):
        return [number for key, part in space.spaces.items() for number in numbers_of(part, action[key])]
    if isinstance(space, gym.spaces.Tuple):
        return [number for part, own in zip(space.spaces, action) for number in numbers_of(part, own)]
    return [float(number) for number in np.ravel(action)]


def leaves(space: Any, name: str) -> list[tuple[str, Any]]:
    """The plain spaces within one, in the order in which Gymnasium flattens them."""
    spaces = gym.spaces
    if isinstance(space, (spaces.Dict, spaces.Tuple)):
        parts = space.spaces.items() if isinstance(space, spaces.Dict) else enumerate(space.spaces)
        return [leaf for key, part in parts for leaf in leaves(part, f"{name}_{key}")]
    if isinstance(space, (spaces.Box, spaces.Discrete, spaces.MultiDiscrete, spaces.MultiBinary)):
        return [(name, space)]
    raise Refusal(
        f"its {name} is a {type(space).__name__} space, but must be Box, Discrete, MultiDiscrete or MultiBinary, "
        "or a Dict or Tuple of those. Wrap the environment so that it is."
    )


def numbered(name: str, count: int) -> list[str]:
    return [name] if count == 1 else [f"{name}_{index}" for index in range(count)]


def controls_of(name: str, space: Any) -> list[dict[str, Any]]:
    """A control for each number of a plain space."""
    spaces = gym.spaces
    whole = True
    if isinstance(space, spaces.Box):
        low, high = space.low.astype(float), space.high.astype(float)
        whole = not np.issubdtype(space.dtype, np.floating) and bool(np.all(high - low < MOST_CHOICES_IN_A_BOX))
    elif isinstance(space, spaces.MultiBinary):
        low, high = np.zeros(space.shape), np.ones(space.shape)
    else:
        counts = space.n if isinstance(space, spaces.Discrete) else space.nvec
        low = np.zeros_like(counts) + getattr(space, "start", 0)
        high = low + counts - 1
    controls = []
    for own, *bounds in zip(numbered(name, np.size(low)), np.ravel(low), np.ravel(high)):
        # A bound near the largest float stands for none.
        finite = {key: float(bound) for key, bound in zip(("low", "high"), bounds) if abs(bound) < 1e30}
        controls.append({"name": own, "whole": whole, **finite})
    return controls


def builder_of(space: Any, at: int) -> tuple[Callable[[Any], Any], int]:
    """A function from a row of numbers, which begin at a place, to a member of a space; and the place after them."""
    if isinstance(space, (gym.spaces.Dict, gym.spaces.Tuple)):
        keyed = isinstance(space, gym.spaces.Dict)
        parts = {}
        for key, part in space.spaces.items() if keyed else enumerate(space.spaces):
            parts[key], at = builder_of(part, at)
        if keyed:
            return lambda row: {key: part(row) for key, part in parts.items()}, at
        return lambda row: tuple(part(row) for part in parts.values()), at
    if isinstance(space, gym.spaces.Discrete):
        return lambda row: int(row[at]), at + 1
    end = at + int(np.prod(space.shape))
    if np.issubdtype(space.dtype, np.floating):
        return lambda row: row[at:end].astype(space.dtype).reshape(space.shape), end
    return lambda row: np.rint(row[at:end]).astype(space.dtype).reshape(space.shape), end


def flags_of(space: Any, mask: Any) -> list[Any]:
    """A flag for each choice of a space, from a mask in a form that the space's sample takes, or from a flat one."""
    spaces = gym.spaces
    if isinstance(space, spaces.Dict) and isinstance(mask, dict):
        return [flag for key, part in space.spaces.items() for flag in flags_of(part, mask.get(key))]
    if isinstance(space, spaces.Tuple) and isinstance(mask, (tuple, list)) and len(mask) == len(space.spaces):
        return [flag for part, own in zip(space.spaces, mask) for flag in flags_of(part, own)]
    if mask is None:
        return [1] * choices_of([own for leaf in leaves(space, "") for own in controls_of(*leaf)])
    if isinstance(mask, (tuple, list)):
        flags = [flag for part in mask for flag in flags_of(None, part)]
    else:
        flags = np.ravel(mask).tolist()
    if isinstance(space, spaces.MultiBinary) and len(flags) == spaces.flatdim(space):
        # Such a mask gives the value that is forced, or 2 for either.
        return [flag != other for flag in flags for other in (1, 0)]
    return flags


def choices_of(controls: list[dict[str, Any]]) -> int:
    return sum(int(own["high"] - own["low"]) + 1 for own in controls if own["whole"])


def mask_place(observations: Any, choices: int) -> tuple[int, int]:
    """Where a flattened observation has the first flag of its mask, or -1; and how far apart the flags lie."""
    spaces = gym.spaces
    parts = observations.spaces if isinstance(observations, spaces.Dict) else {}
    if MASK not in parts:
        return -1, 1
    at = sum(spaces.flatdim(parts[key]) for key in list(parts)[: list(parts).index(MASK)])
    own = [space for _, space in leaves(parts[MASK], MASK)]
    size = spaces.flatdim(parts[MASK])
    if size == choices and all(isinstance(space, (spaces.Box, spaces.MultiBinary)) for space in own):
        return at, 1
    # Flattening spells a discrete flag out as a number for 0 and one for 1.
    if size == 2 * choices and all(np.all(getattr(space, "nvec", getattr(space, "n", 0)) == 2) for space in own):
        return at + 1, 2
    raise Refusal(
        f"its observation's {MASK} is {parts[MASK]}, which is not a flag for each of the {choices} choices of an "
        f"action. Make it MultiBinary({choices}), or give it another name if it is no mask."
    )


def seed_globally(seed: int) -> None:
    np.random.seed(seed)
    random.seed(seed)


def global_generators() -> tuple[Any, Any]:
    return np.random.get_state(), random.getstate()


class OwnGenerators:
    """Gives an environment that draws from the global generators its own state of them, seeded for each episode.

    Otherwise the copies in a process would share their draws, and the result would depend on the number of threads.
    """

    def __init__(self, env: Any) -> None:
        self.env = env
        self.generators = global_generators()

    def reset(self, seed: int) -> Any:
        seed_globally(seed)
        result = self.env.reset(seed=seed)
        self.generators = global_generators()
        return result

    def step(self, action: Any) -> Any:
        return self.call(self.env.step, action)

    def call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        np.random.set_state(self.generators[0])
        random.setstate(self.generators[1])
        result = function(*arguments)
        self.generators = global_generators()
        return result


class Copies:
    """The environments of this process."""

    def __init__(self, request: dict[str, Any]) -> None:
        factory = factory_of(request["env"], request["time_limit"])
        self.envs = []
        for copy in range(request["first"], request["first"] + request["copies"]):
            seed_globally(copy)
            self.envs.append(made(factory, typed(request["arguments"])))
        first = self.envs[0]
        if not all(hasattr(first, name) for name in ("reset", "step", "observation_space", "action_space")):
            raise Refusal(f"it gives a {type(first).__name__}, but must give an environment.")
        self.observations = first.observation_space
        self.state_names = [
            name
            for leaf, space in leaves(self.observations, "state")
            for name in numbered(leaf, gym.spaces.flatdim(space))
        ]
        self.width = len(self.state_names)
        if self.width > MOST_STATE_NUMBERS:
            raise Refusal(f"its state has {self.width} numbers, but the most is {MOST_STATE_NUMBERS}. Use features.")
        self.is_box = isinstance(self.observations, gym.spaces.Box)
        self.controls = [
            (space, own)
            for leaf in leaves(first.action_space, "action")
            for space, own in ((leaf[1], control) for control in controls_of(*leaf))
        ]
        self.action_of = builder_of(first.action_space, 2)[0]
        self.choices = choices_of([own for _, own in self.controls])
        self.actions = first.action_space
        self.mask_at, self.mask_step = mask_place(self.observations, self.choices)
        self.sparse = set(request["sparse"])
        self.absent = set(self.sparse)
        generators = pickle.dumps(global_generators())
        self.mask_is_apart = MASK in self.reset(first, 0)[1] and self.mask_at < 0
        # Only a step shows whether its reward is a vector, and whether it has a cost, as in Safety-Gymnasium.
        first.action_space.seed(0)
        result = first.step(self.first_action(first))
        self.has_cost = len(result) == 6
        self.parts = numbered("reward", np.size(result[1])) if np.size(result[1]) > 1 else []
        self.given = ["reward", *self.parts, *(["cost"] if self.has_cost else [])]
        self.keys = [key for key in request["measures"] if key not in self.given]
        self.first_key = 1 + len(self.given)
        self.reached = self.first_key + len(self.keys)
        self.following = self.reached + self.width + self.choices * self.mask_is_apart
        self.replies = np.zeros((len(self.envs), 2 * self.following - self.reached), "<f8")
        self.play(first, PLAY_LAST, 0, self.first_action(first), self.replies[0])
        self.endless = request["time_limit"] == ENDLESS
        self.rules = [(name, rule_of(name)) for name in request["rules"]]
        # Each copy's latest observation and info, which rules are asked about.
        self.latest = [self.reset(env, 0) if self.rules else self.last for env in self.envs]
        self.players = self.envs
        for rule in range(len(self.rules)):
            self.ask(rule)
        draws_globally = generators != pickle.dumps(global_generators())
        self.players = [OwnGenerators(env) if draws_globally else env for env in self.envs]

    def first_action(self, env: Any) -> Any:
        """Begins an episode, and gives an action that is allowed in it."""
        observation, info = self.reset(env, 0)
        if self.mask_at >= 0:
            allowed = list(gym.spaces.flatten(self.observations, observation)[self.mask_at :: self.mask_step])
        else:
            allowed = self.flags(info.get(MASK))
        row = [0.0, 0.0]
        for _, own in self.controls:
            count = int(own["high"] - own["low"]) + 1 if own["whole"] else 0
            choice = int(np.argmax(allowed[:count])) if count else 0
            row.append(own["low"] + choice if count else np.clip(0, own.get("low", 0), own.get("high", np.inf)))
            del allowed[:count]
        return self.action_of(np.array(row))

    def description(self) -> dict[str, Any]:
        space = self.envs[0].action_space
        spec = getattr(self.envs[0], "spec", None)
        composite = isinstance(space, (gym.spaces.Dict, gym.spaces.Tuple))
        one_hot = (gym.spaces.Discrete, gym.spaces.MultiDiscrete)
        goal = getattr(spec, "reward_threshold", None)
        return {
            "state": self.state_names + (numbered(MASK, self.choices) if self.mask_is_apart else []),
            "measures": self.given + self.keys,
            "time_limit": 0 if self.endless else int(getattr(spec, "max_episode_steps", None) or self.wrappers_limit()),
            "goal": None if goal is None else float(goal),
            "actions": type(space).__name__,
            "space": {
                "controls": [own for _, own in self.controls],
                "mask_at": self.width if self.mask_is_apart else self.mask_at,
                **({"mask_step": self.mask_step} if self.mask_step > 1 else {}),
                "mask_is_apart": self.mask_is_apart,
                "shape": [gym.spaces.flatdim(space)] if composite else list(space.shape),
                "integers": not composite and not np.issubdtype(space.dtype, np.floating),
                "one_hot": [
                    at for at, (leaf, _) in enumerate(self.controls) if composite and isinstance(leaf, one_hot)
                ],
            },
        }

    def wrappers_limit(self) -> int:
        """The limit of a TimeLimit around an environment that is not registered."""
        env = self.envs[0]
        while not isinstance(env, gym.wrappers.TimeLimit) and isinstance(env, gym.Wrapper):
            env = env.env
        return int(getattr(env, "_max_episode_steps", 0))

    def reset(self, env: Any, seed: int) -> tuple[Any, dict[str, Any]]:
        result = env.reset(seed=seed)
        if not (isinstance(result, tuple) and len(result) == 2 and isinstance(result[1], dict)):
            raise Refusal("reset must give an observation and an info, as Gymnasium has it.")
        return result[0], result[1]

    def flags(self, mask: Any) -> Any:
        flags = flags_of(self.actions, mask)
        if len(flags) != self.choices:
            raise Refusal(f"its {MASK} has {len(flags)} flags, but there are {self.choices} choices. Make them agree.")
        if not set(flags) <= {0, 1}:
            raise Refusal(f"its {MASK} is {mask!r}, but must have 1 for an allowed choice and 0 for another.")
        return flags

    def write_state(self, observation: Any, info: dict[str, Any], reply: Any, at: int) -> None:
        self.last = observation, info
        flat = np.ravel(observation) if self.is_box else gym.spaces.flatten(self.observations, observation)
        if flat.size != self.width:
            raise Refusal(f"an observation has {flat.size} numbers, but its space has {self.width}. Make them agree.")
        reply[at : at + self.width] = flat
        if self.mask_is_apart:
            reply[at + self.width : at + self.width + self.choices] = self.flags(info[MASK]) if MASK in info else 1
        elif self.mask_at < 0 and MASK in info:
            raise Refusal(f"a step's info has an {MASK}, but that of the first reset had none. Give one there too.")

    def measure(self, info: dict[str, Any], key: str) -> float:
        if key not in info and key not in self.sparse:
            raise Refusal(
                f"a step's info has no {key}, only {sorted(map(str, info)) or 'nothing'}. Correct the measure's name. "
                "If only some steps have it, list it under problem.sparse_measures."
            )
        if key in info:
            self.absent.discard(key)
        try:
            return float(np.asarray(info.get(key, 0)).item())
        except (TypeError, ValueError):
            raise Refusal(f"{key} in a step's info is {info[key]!r}, but must be one number.") from None

    def play(self, env: Any, kind: int, seed: int, action: Any, reply: Any) -> None:
        result = env.step(action)
        if len(result) != 5 + self.has_cost:
            raise Refusal(f"step gives {len(result)} values, but Gymnasium has 5, and Safety-Gymnasium 6.")
        terminated, truncated, info = result[-3:]
        ending = TERMINATED if terminated else TRUNCATED if truncated or kind == PLAY_LAST else GOES_ON
        reply[0] = ending
        try:
            if self.parts:
                reply[2 : 2 + len(self.parts)] = np.reshape(result[1], len(self.parts))
            reply[1] = np.sum(result[1]) if self.parts else np.asarray(result[1]).item()
        except (TypeError, ValueError):
            raise Refusal(f"a reward is {result[1]!r}, but must have as many numbers as the first.") from None
        if self.has_cost:
            reply[self.first_key - 1] = result[2]
        for at, key in enumerate(self.keys, self.first_key):
            reply[at] = self.measure(info, key)
        self.write_state(result[0], info, reply, self.reached)
        if ending == GOES_ON:
            reply[self.following :] = reply[self.reached : self.following]
        else:
            self.write_state(*self.reset(env, seed), reply, self.following)

    def exchange(self, message: bytes) -> bytes:
        orders = np.frombuffer(message, "<f8").reshape(len(self.envs), -1)
        heads = orders[:, :2].astype(int).tolist()
        for copy, (env, (kind, seed), order, reply) in enumerate(zip(self.players, heads, orders, self.replies)):
            if kind == REST:
                continue
            if kind == RESET:
                self.write_state(*self.reset(env, seed), reply, self.following)
            else:
                self.play(env, kind, seed, self.action_of(order), reply)
            self.latest[copy] = self.last
        return bytes(self.replies.tobytes())

    def ask(self, index: int) -> bytes:
        name, rule = self.rules[index]
        bounds = [(own.get("low", -1e30), own.get("high", 1e30)) for _, own in self.controls]
        rows = []
        for env, latest in zip(self.players, self.latest):
            action = env.call(rule, *latest) if isinstance(env, OwnGenerators) else rule(*latest)
            row = numbers_of(self.actions, action)
            if len(row) != len(bounds) or not all(a - 1e-6 <= value <= b + 1e-6 for value, (a, b) in zip(row, bounds)):
                raise Refusal(f"the baseline {name} gives {action!r}, but an action must lie in {self.actions}.")
            rows.append(row)
        return bytes(np.array(rows, "<f8").tobytes())

    def answer(self, message: bytes) -> bytes:
        if message == ABSENT:
            return json.dumps(sorted(self.absent)).encode()
        return self.ask(message[1]) if len(message) == 2 and message[:1] == ASK else self.exchange(message)


def receive(requests: BinaryIO) -> bytes:
    length = requests.read(4)
    return requests.read(struct.unpack(">i", length)[0]) if len(length) == 4 else b""


def send(answers: BinaryIO, kind: bytes, message: bytes) -> None:
    answers.write(kind + struct.pack(">i", len(message)) + message)
    answers.flush()


def end_with_parent(parent: int) -> None:
    """A parent that is killed closes the pipes, but an environment that hangs would never notice."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


def serve(requests: BinaryIO, answers: BinaryIO) -> None:
    global gym, np
    request = json.loads(receive(requests))
    sys.path[:0] = request["folders"]
    try:
        gym = importlib.import_module("gymnasium")
        np = importlib.import_module("numpy")
    except ImportError as error:
        raise Refusal(f"{sys.executable} says: {error}. Install it there, or name another with --python.") from None
    try:
        copies = Copies(request)
    except (ImportError, gym.error.UnregisteredEnv, gym.error.DeprecatedEnv, gym.error.DependencyNotInstalled) as error:
        raise Refusal(f"{type(error).__name__}: {error}\nCorrect problem.env, or install what it needs.") from None
    send(answers, b"D", json.dumps(copies.description()).encode())
    while message := receive(requests):
        send(answers, b"R", copies.answer(message))
    for env in copies.envs:
        getattr(env, "close", lambda: None)()


def main() -> None:
    # The pipes move aside, so that an environment that prints or reads cannot reach them.
    requests = sys.stdin.buffer
    sys.stdin = open(os.devnull)  # noqa: SIM115
    sys.stdout.flush()
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    answers.write(GREETING)
    answers.flush()
    # Ctrl-C is for the command, which finishes its round and writes a checkpoint.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    faulthandler.enable()
    if hasattr(faulthandler, "register"):
        faulthandler.register(signal.SIGTERM, all_threads=False, chain=True)
    threading.Thread(target=end_with_parent, args=(os.getppid(),), daemon=True).start()
    try:
        serve(requests, answers)
    except Refusal as refusal:
        send(answers, b"E", str(refusal).encode())
    except Exception:  # noqa: BLE001
        send(answers, b"E", f"Python raised an error. Correct the environment.\n{traceback.format_exc()}".encode())
    # Unloading large libraries takes long, and threads of theirs could keep the process alive.
    sys.stderr.flush()
    os._exit(0)


# Imported only once errors can be answered.
gym: Any = None
np: Any = None

if __name__ == "__main__":
    main()
