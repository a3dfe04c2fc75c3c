"""Writes a local data set of Minari as a CSV file with a row for each step: minari_table.py ID FILE"""

import csv
import importlib
import sys
from typing import Any


def flat(values: Any, rows: int) -> Any:
    """An array with a row for each step, from one of any shape or from a dict or tuple of those."""
    if isinstance(values, (dict, tuple)):
        parts = [values[key] for key in sorted(values)] if isinstance(values, dict) else values
        return np.hstack([flat(part, rows) for part in parts])
    return np.asarray(values, float).reshape(len(values), -1)[:rows]


def numbered(name: str, count: int) -> list[str]:
    return [name] if count == 1 else [f"{name}_{index}" for index in range(count)]


def columns_of(number: int, episode: Any) -> dict[str, Any]:
    steps = len(episode.rewards)
    columns = {"episode": [number] * steps, "step": range(steps), "reward": episode.rewards}
    columns["terminated"] = np.asarray(episode.terminations, int)
    for name, values in (("state", flat(episode.observations, steps)), ("action", flat(episode.actions, steps))):
        columns.update(zip(numbered(name, values.shape[1]), values.T, strict=True))
    for key, values in (episode.infos or {}).items():
        # A step's info comes after that of the reset.
        if (
            key not in columns
            and np.ndim(values) == 1
            and len(values) >= steps
            and np.asarray(values).dtype.kind in "biuf"
        ):
            columns[key] = np.asarray(values, float)[-steps:]
    return columns


def main(name: str, path: str) -> None:
    global np
    try:
        np = importlib.import_module("numpy")
        dataset = importlib.import_module("minari").load_dataset(name)
    except ImportError as error:
        sys.exit(f"{sys.executable} says: {error}. Install it there, or name another with --python.")
    except FileNotFoundError:
        sys.exit("there is no such data set on this machine. Fetch it with: minari download ID")
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        header: list[str] = []
        for number, episode in enumerate(dataset.iterate_episodes()):
            columns = columns_of(number, episode)
            if not header:
                header = list(columns)
                writer.writerow(header)
            writer.writerows(zip(*(columns.get(key, [""] * len(episode.rewards)) for key in header), strict=True))


np: Any = None

if __name__ == "__main__":
    main(*sys.argv[1:])
