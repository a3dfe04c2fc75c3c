"""What a training found."""

import csv
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from cmdp4j._policy import Policy


@dataclass(frozen=True)
class Estimate:
    """A mean, and half the width of its 95% interval."""

    mean: float
    ci95: float


@dataclass(frozen=True)
class Limit:
    """How a limit fared. Its shadow price is None where training has not settled it."""

    measure: str
    limit: float
    value: Estimate
    met: bool
    shadow_price: Estimate | None


@dataclass(frozen=True)
class Result:
    """The figures of a run folder, and its policy."""

    folder: Path
    measures: dict[str, Estimate]
    limits: list[Limit]
    baselines: dict[str, dict[str, Estimate]]
    warnings: list[str]
    policy: Policy = field(repr=False)

    @property
    def limits_met(self) -> bool:
        return all(limit.met for limit in self.limits)

    def episodes(self) -> list[dict[str, float]]:
        """Each measure's sum in each episode of our policy's evaluation. Other criteria have none."""
        if not (self.folder / "episodes.csv").exists():
            return []
        with (self.folder / "episodes.csv").open(encoding="utf-8", newline="") as file:
            rows = [row for row in csv.reader(file) if row[0] == "ours"]
        return [dict(zip(self.measures, map(float, row[2:]), strict=True)) for row in rows]


def measures_of(figures: dict[str, Any]) -> dict[str, Estimate]:
    return {name: Estimate(**estimate) for name, estimate in figures["measures"].items()}


def limit_of(entry: dict[str, Any]) -> Limit:
    price = Estimate(entry["shadow_price"], entry["shadow_price_ci95"])
    settled = price.ci95 < price.mean or price.mean == 0
    return Limit(entry["measure"], entry["limit"], Estimate(**entry["value"]), entry["met"], price if settled else None)
