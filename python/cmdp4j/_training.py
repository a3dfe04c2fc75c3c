"""Turns a factory and limits into a job, and trains it."""

import json
import sys
import tempfile
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import cloudpickle
import gymnasium

from cmdp4j import _command
from cmdp4j._policy import Policy
from cmdp4j._result import Result, limit_of, measures_of

# A notebook's classes are in no module, so they reach the environment's processes as a pickle.
MODULE = "cmdp4j_notebook"
LOADER = """import pathlib, pickle

globals().update(pickle.loads(pathlib.Path(__file__).with_suffix(".pickle").read_bytes()))
"""


def train(
    env: str | Callable[[], Any],
    *,
    at_most: Mapping[str, float] | None = None,
    at_least: Mapping[str, float] | None = None,
    baselines: Mapping[str, Callable[..., Any]] | None = None,
    out: str | Path | None = None,
    overwrite: bool = False,
    resume: bool = False,
    verbose: bool = True,
    **job: Any,
) -> Result:
    """Trains for a registered id or a factory, under limits on keys of a step's info.

    A baseline is a function from an observation to an action. Further keywords are keys of a job, such as
    time_limit=100, seed=2 or training={"effort": "quick"}. Without out, the run goes to a new temporary folder.
    """
    if not isinstance(env, str) and not callable(env):
        raise TypeError(f"env is {env!r}, but must be an id, or a class or function that makes a new environment.")
    rules = dict(baselines or {})
    for name in rules:
        if not (name.isidentifier() and name.isascii()):
            raise ValueError(f"A baseline is named {name!r}. Use only letters, digits and underscores.")
    problem = {"type": "gymnasium", "env": env if isinstance(env, str) else f"{MODULE}:_make", **job.pop("problem", {})}
    if rules:
        problem["baselines"] = [f"{MODULE}:{name}" for name in rules]
    limits = [
        {"measure": measure, sense: limit}
        for sense, given in (("at_most", at_most), ("at_least", at_least))
        for measure, limit in (given or {}).items()
    ]
    training = dict(job.pop("training", {}))
    if "start_from" in training:
        training["start_from"] = Path(training["start_from"]).resolve()
    whole = {**job, "problem": problem, "constraints": [*job.get("constraints", []), *limits], "training": training}
    folder = Path(out or tempfile.mkdtemp(prefix="cmdp4j-")).resolve()
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        (work / f"{MODULE}.py").write_text(LOADER)
        (work / f"{MODULE}.pickle").write_bytes(cloudpickle.dumps({**rules, "_make": env}))
        (work / "job.json").write_text(json.dumps(whole, default=_plain))
        flags = [flag for flag, wanted in (("--overwrite", overwrite), ("--resume", resume)) if wanted]
        told = _command.run(["train", work / "job.json", "--python", sys.executable, "--out", folder, *flags], verbose)
    _command.run(["export", folder, "--out", folder / "policy.onnx", "--overwrite"], verbose=False)
    figures = json.loads((folder / "result.json").read_text(encoding="utf-8"))
    result = Result(
        folder,
        measures_of(figures),
        [limit_of(entry) for entry in figures["constraints"]],
        {name.removeprefix(f"{MODULE}:"): measures_of(own) for name, own in figures["baselines"].items()},
        told,
        Policy(folder / "policy.onnx", *_spaces(env, problem.get("args", {}))),
    )
    for missed in (limit for limit in result.limits if not limit.met):
        warnings.warn(f"The limit of {missed.limit} on {missed.measure} is not met: {missed.value}", stacklevel=2)
    return result


def _plain(value: Any) -> Any:
    """NumPy's numbers and arrays, and paths, as JSON has them."""
    if not isinstance(value, Path) and not hasattr(value, "tolist"):
        raise TypeError(f"A job cannot hold {value!r}. Give it to the environment in a factory instead.")
    return str(value) if isinstance(value, Path) else value.tolist()


def _spaces(env: str | Callable[[], Any], arguments: dict[str, Any]) -> tuple[Any, Any]:
    made = gymnasium.make(env, **arguments) if isinstance(env, str) else env(**arguments)
    prefix = "single_" if hasattr(made, "single_action_space") else ""
    found = getattr(made, f"{prefix}observation_space"), getattr(made, f"{prefix}action_space")
    getattr(made, "close", lambda: None)()
    return found
