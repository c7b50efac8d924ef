"""Matrices under a name in JSON, above all the tables that routing services return.

OSRM, Mapbox, openrouteservice, GraphHopper and Valhalla's short form have a matrix for each cost.
Google's Distance Matrix and Valhalla's long form have one matrix of objects, and Google's Routes a
list of objects that each name their row and column.
"""

import math
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from abcgsx.core.checks import check_count, unfolded
from abcgsx.core.errors import InputError, note, quoted
from abcgsx.core.instance import Instance
from abcgsx.extras.formats.headings import COSTS, pair_role, role, words
from abcgsx.extras.formats.records import flattened
from abcgsx.extras.formats.shapes.reading import Request, matrix_instance

Grid = list[list[Any]]
_INDICES = (("originIndex", "destinationIndex"), ("from_index", "to_index"))
_SIDES = (
    ("origin_addresses", "destination_addresses"),
    ("sources", "destinations"),
    ("sources", "targets"),
)


def read_service(source: str, document: Any, request: Request) -> Instance | None:
    """The instance, if the document has such a matrix and the options ask for nothing else."""
    if request.format not in (None, "matrix") or request.sheet or len(request.columns or "") > 1:
        return None
    if not (grids := dict(_grids(source, document, ""))):
        return None
    key = _choose(source, list(grids), request)
    grid, n = grids[key], len(grids[key])
    check_count(source, n, spelt_out=True)
    labels = None
    if isinstance(document, dict):
        _check_sides(source, document)
        labels = _labels(document, n)
    d = np.array([[_number(cell) for cell in row] for row in grid])
    if len(set(d.diagonal()[d.diagonal() > 0])) > n / 2 > 1:
        note(f"{source}: the diagonal is not zero; are the origins the same as the destinations?")
    np.fill_diagonal(d, 0)
    d = unfolded(source, d)
    for pair in np.argwhere(np.isnan(d))[:1]:
        a, b = (quoted(labels[city]) if labels else f"city {city + 1}" for city in pair)
        raise InputError(
            f"{source}: there is no distance from {a} to {b} in {quoted(key)}; every pair needs "
            "one, so give a barred pair a large length"
        )
    return matrix_instance(source, request, d, labels, quoted(key))


def _grids(source: str, value: Any, key: str) -> Iterator[tuple[str, Grid]]:
    """Each square matrix within the value, by its name."""
    if isinstance(value, dict):
        for name, part in value.items():
            yield from _grids(source, part, name)
    elif isinstance(value, list) and value and all(isinstance(row, dict) for row in value):
        if all("elements" in row for row in value):
            yield from _grids(source, [row["elements"] for row in value], key)
        elif grid := _indexed(source, value):
            yield from _by_cost(grid)
        elif len(value) == 1:
            yield from _grids(source, value[0], key)
    elif key and isinstance(value, list) and value and all(isinstance(row, list) for row in value):
        n, widths = len(value), set(map(len, value))
        if widths == {n} and isinstance(value[0][0], dict):
            yield from _by_cost(value)
        elif widths == {n} and (_names_costs(key) or (n > 3 and value[0][0] == value[-1][-1] == 0)):
            yield key, value
        elif len(widths) == 1 and _is_of_a_service(key, value[0]):
            raise _not_square(source, n, len(value[0]))
    elif isinstance(value, list) and len(value) > 3 and _names_costs(key):  # row after row
        n = math.isqrt(len(value))
        if n * n == len(value) and not any(map(_number, value[:: n + 1])):
            yield key, [value[at : at + n] for at in range(0, n * n, n)]


def _is_of_a_service(key: str, row: list) -> bool:
    if key in ("rows", "sources_to_targets"):
        return dict in map(type, row)
    return key in ("distances", "durations", "times") and str not in map(type, row)


def _names_costs(key: str) -> bool:
    return (pair_role(key) in COSTS or "matrix" in words(key)) and "windows" not in words(key)


def _not_square(source: str, origins: int, destinations: int) -> InputError:
    return InputError(
        f"{source}: the table has {origins} origins and {destinations} destinations, "
        "but a tour needs the distances between all of its places"
    )


def _indexed(source: str, cells: list[dict]) -> Grid | None:
    """The objects in their rows and columns. Google leaves out an index of 0."""
    for keys in _INDICES:
        places = [[cell.get(key, 0) for key in keys] for cell in cells]
        if any(map(any, places)) and all(type(at) is int and at >= 0 for p in places for at in p):
            origins, destinations = (max(side) + 1 for side in zip(*places, strict=True))
            if origins != destinations:
                raise _not_square(source, origins, destinations)
            if origins * (origins - 1) > len(cells):
                return None
            grid: Grid = [[{}] * origins for _ in range(origins)]
            for (row, column), cell in zip(places, cells, strict=True):
                grid[row][column] = cell
            return grid
    return None


def _by_cost(grid: Grid) -> Iterator[tuple[str, Grid]]:
    """A matrix for each cost that the objects of a matrix hold."""
    flat = [
        [dict(flattened(cell)) if isinstance(cell, dict) else {} for cell in row] for row in grid
    ]
    numbers = (key for cell in flat[0] for key in cell if not math.isnan(_number(cell[key])))
    for key in [key for key in dict.fromkeys(numbers) if pair_role(key) in COSTS][:10]:
        # Google also leaves out a distance of 0.
        rows = [
            [c.get(key, 0 if c.get("condition") == "ROUTE_EXISTS" else None) for c in row]
            for row in flat
        ]
        yield key.removesuffix(" value"), rows


def _number(cell: Any) -> float:
    if isinstance(cell, str) and re.fullmatch(r"\d{1,99}(\.\d+)?s?", cell):  # Google writes "160s"
        return float(cell.removesuffix("s"))
    return float(cell) if type(cell) in (int, float) and abs(cell) < 1e308 else math.nan


def _choose(source: str, keys: list[str], request: Request) -> str:
    if not request.columns:
        first, *others = sorted(keys, key=lambda key: pair_role(key) != "distance")
        if others:
            note(
                f"{source}: the distances are those of {quoted(first)}; "
                f"--columns {quoted(others[0])} chooses that matrix instead"
            )
        return first
    wanted = str(request.columns[0]).strip().casefold()
    for fits in (wanted.__eq__, lambda key: key.startswith(wanted.removesuffix("s"))):
        if found := [key for key in keys if fits(key.casefold())]:
            return found[0]
    raise InputError(
        f"{source}: {quoted(wanted)} names no matrix; there are {', '.join(map(quoted, keys[:12]))}"
    )


def _check_sides(source: str, document: dict) -> None:
    """A table can be square and yet lead from some places to others."""

    def place(stop: Any) -> Any:
        if isinstance(stop, list):
            return list(map(place, stop))
        return (
            [stop.get(key) for key in ("location", "lat", "lon")]
            if isinstance(stop, dict)
            else stop
        )

    for a, b in _SIDES:
        if a in document and b in document and place(document[a]) != place(document[b]):
            raise InputError(
                f"{source}: {quoted(a)} and {quoted(b)} differ, but a tour needs the distances "
                "between all of its places, in one order"
            )


def _labels(document: dict, n: int) -> list[str] | None:
    """From a list beside the matrix that has a name of its own for each city."""
    for part in document.values():
        if isinstance(part, list) and len(part) == n:
            keys = (
                [key for key in part[0] if role(key).name == "name"]
                if isinstance(part[0], dict)
                else []
            )
            names = [
                stop.get(keys[0]) if keys and isinstance(stop, dict) else stop for stop in part
            ]
            if all(name and isinstance(name, str) for name in names) and len(set(names)) == n:
                return [str(name).encode(errors="replace").decode() for name in names]
    return None
