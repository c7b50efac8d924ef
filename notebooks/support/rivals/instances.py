"""The contest's instances: the paper's, and fresh ones that are generated from seeds."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import abcgsx
from abcgsx import InputError, Instance

DATA = Path(__file__).parents[3] / "data"
REFERENCES = DATA / "fresh/tours.csv"
KINDS = ("uniform", "clustered")
_SIDE = 100_000
_CITIES_IN_A_CLUSTER = 20  # on average


def generate(kind: str, n: int) -> Instance:
    """Cities in a square, spread evenly or in normal clouds. The kind and the size are the seed."""
    rng = np.random.default_rng([KINDS.index(kind), n])
    if kind == "uniform":
        points = rng.uniform(0, _SIDE, (n, 2))
    else:
        centres = rng.uniform(0, _SIDE, (max(n // _CITIES_IN_A_CLUSTER, 1), 2))
        points = rng.normal(centres[rng.integers(len(centres), size=n)], _SIDE / np.sqrt(n) / 2)
    return Instance.from_coordinates(points.round(), "EUC_2D", name=f"{kind}{n}")


def fresh(sizes: Iterable[int]) -> list[Instance]:
    """The length of each one's stored reference tour stands in for its optimum."""
    lengths = pd.read_csv(REFERENCES, index_col="instance").length
    instances = [generate(kind, n) for n in sizes for kind in KINDS]
    for instance in instances:
        if instance.name not in lengths:
            raise InputError(f"{instance.name} has no reference tour; run the benchmark references")
    return [replace(instance, optimum=int(lengths[instance.name])) for instance in instances]


def compared(design: dict[str, Any]) -> dict[str, list[Instance]]:
    """By group, for the `equal_time` of params.yaml."""
    paper = [abcgsx.load(name) for name in design["paper"]["instances"]]
    return {"paper": paper, "fresh": fresh(design["fresh"]["sizes"])}
