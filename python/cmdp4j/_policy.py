"""An exported policy, in the terms of its environment."""

from pathlib import Path
from typing import Any

import numpy as np
import onnxruntime
from gymnasium import spaces

MASK = "action_mask"


def flags_of(space: Any, mask: Any) -> list[Any]:
    """A flag for each choice of a space, from a mask in a form that the space's sample takes, or from a flat one."""
    if isinstance(space, spaces.Dict) and (mask is None or isinstance(mask, dict)):
        return [flag for key, part in space.spaces.items() for flag in flags_of(part, (mask or {}).get(key))]
    if isinstance(space, spaces.Tuple) and (mask is None or len(mask) == len(space)):
        masks = [None] * len(space) if mask is None else mask
        return [flag for part, own in zip(space.spaces, masks, strict=True) for flag in flags_of(part, own)]
    if isinstance(space, spaces.MultiBinary) and (mask is None or np.size(mask) == spaces.flatdim(space)):
        forced = [2] * spaces.flatdim(space) if mask is None else np.ravel(mask).tolist()
        return [flag != other for flag in forced for other in (1, 0)]
    if mask is None:
        return [] if isinstance(space, spaces.Box) else [1] * spaces.flatdim(space)
    return [flag for part in mask for flag in flags_of(None, part)] if isinstance(mask, tuple) else list(np.ravel(mask))


class Policy:
    """Acts by an ONNX export. If it randomises, each call makes its own draws."""

    def __init__(
        self, model: str | Path, observation_space: spaces.Space[Any], action_space: spaces.Space[Any]
    ) -> None:
        self.observation_space, self.action_space = observation_space, action_space
        options = onnxruntime.SessionOptions()
        # It would warn that the mask is an input with a default.
        options.log_severity_level = 3
        self._session = onnxruntime.InferenceSession(str(model), options)
        inputs = [*self._session.get_inputs(), *self._session.get_overridable_initializers()]
        self._needs_mask = any(given.name == MASK for given in inputs)

    def predict(self, observation: Any, info: dict[str, Any] | None = None) -> Any:
        """The action for one observation, as env.step takes it. Give the info too if it holds the mask."""
        state = np.asarray(spaces.flatten(self.observation_space, observation), np.float32)
        if state.shape != (spaces.flatdim(self.observation_space),) or not np.isfinite(state).all():
            raise ValueError(f"The observation is {observation!r}, but must be one of {self.observation_space}.")
        inputs = {"state": state[None]}
        if self._needs_mask and info is None:
            raise ValueError(f"This environment gives an {MASK} in its info. Call predict(observation, info).")
        if self._needs_mask and info and MASK in info:
            inputs[MASK] = np.array([flags_of(self.action_space, info[MASK])], np.float32)
        action = self._session.run(["action"], inputs)[0][0]
        if isinstance(self.action_space, spaces.Dict | spaces.Tuple):
            return spaces.unflatten(self.action_space, action)
        if isinstance(self.action_space, spaces.Discrete):
            return int(action)
        return np.asarray(action, self.action_space.dtype)
