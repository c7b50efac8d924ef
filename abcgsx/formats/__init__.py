"""Files in and out."""

import csv
from dataclasses import replace
from pathlib import Path

import tsplib95

from abcgsx.instance import Instance

BUNDLED = Path(__file__).parents[2] / "data" / "tsplib"


def load(source: str) -> Instance:
    """Read a bundled instance by name."""
    problem = tsplib95.load(BUNDLED / f"{source}.tsp")
    optima = dict(csv.reader((BUNDLED / "optima.csv").read_text().splitlines()))
    xy = list(problem.node_coords.values())
    instance = Instance.from_coordinates(xy, "EUC_2D", name=source)
    return replace(instance, optimum=int(optima[source]))
