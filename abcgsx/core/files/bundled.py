"""The TSPLIB instances that come with the package, and their published optima."""

import csv
from functools import cache
from pathlib import Path

# A wheel carries its own copy; a checkout has them with the study's other inputs.
_PACKAGE = Path(__file__).parents[2]
FOLDER = _PACKAGE / "tsplib" if (_PACKAGE / "tsplib").is_dir() else _PACKAGE.parent / "data/tsplib"


@cache
def optima() -> dict[str, int]:
    rows = csv.DictReader((FOLDER / "optima.csv").read_text().splitlines())
    return {row["instance"]: int(row["optimum"]) for row in rows}


def bundled_name(name: str) -> str | None:
    """TSPLIB's spelling of a bundled instance's name, given in any letter case."""
    return {known.lower(): known for known in optima()}.get(name.lower().removesuffix(".tsp"))
