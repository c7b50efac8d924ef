"""`load`: find the input, and hand it to the reader that its content calls for."""

import difflib
import os
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from abcgsx.errors import InputError
from abcgsx.formats import bundled
from abcgsx.formats.arrays import read_array
from abcgsx.formats.cities import read_cities
from abcgsx.formats.text import read_lines
from abcgsx.formats.tsplib import is_tsplib, read_tsplib
from abcgsx.instance import Instance
from abcgsx.metrics import metric_name


def load(
    source: Any,
    *,
    format: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    metric: str | None = None,
) -> Instance:
    """Read cities. The content decides the format; the options settle a doubt.

    Parameters
    ----------
    source
        A bundled instance's name, a path, a NumPy array, a list of rows or a DataFrame.
    format
        "tsplib", "points" or "matrix".
    columns
        The two or three columns of coordinates, by heading or by number from 1.
    metric
        How to measure, in place of what the file says or suggests.
    """
    if format not in (None, "tsplib", "points", "matrix"):
        raise InputError(f"format must be 'tsplib', 'points' or 'matrix', not {format!r}")
    metric = None if metric is None else metric_name(metric)
    columns = columns.split(",") if isinstance(columns, str) else columns
    if isinstance(source, Instance):
        if format or columns or metric:
            raise InputError("format, columns and metric do not apply to an Instance")
        return source
    if not isinstance(source, str | os.PathLike):
        return read_array(source, format, columns, metric)

    path = _find(os.fsdecode(source))
    name = Path(path.stem).stem if path.suffix in (".gz", ".bz2", ".xz", ".zip") else path.stem
    name = name.encode(errors="replace").decode()  # a file's name need not be valid text
    lines, head = read_lines(path), []
    for line in lines:
        head.append(line)
        if len(head) == 200 or len(line.text) > 5000:
            break
    if format != "tsplib" and (format or not is_tsplib(head)):
        return read_cities(str(path), name, chain(head, lines), format, columns, metric)
    if columns:
        raise InputError(f"{path}: --columns does not apply to a TSPLIB file")
    return _with_optimum(read_tsplib(str(path), name, chain(head, lines), metric), path)


def _find(source: str) -> Path:
    path = Path(os.path.expanduser(source))  # noqa: PTH111
    if os.path.exists(path) and not path.is_dir():  # noqa: PTH110 (this one never raises)
        return path
    # A missing "berlin52.tsp" is a missing file, which a bundled instance must not stand in for.
    if not path.suffix and (name := bundled.bundled_name(source)):
        return bundled.FOLDER / f"{name}.tsp"
    if source and os.path.isdir(path):  # noqa: PTH112
        raise InputError(f"{source}: this is a folder, not a file of cities")
    names = {name.lower(): name for name in bundled.optima()}
    if near := difflib.get_close_matches(path.stem.lower(), names, n=1):
        hint = f"did you mean {names[near[0]]}?"
    else:
        hint = f"the bundled ones are {', '.join(names.values())}"
    raise InputError(f"{source}: no such file or instance; {hint}")


def _with_optimum(instance: Instance, path: Path) -> Instance:
    """Add the published optimum, if the distances are those of the bundled instance."""
    if not (name := bundled.bundled_name(instance.name)) or instance.metric != "EUC_2D":
        return instance
    original = bundled.FOLDER / f"{name}.tsp"
    if path == original or np.array_equal(instance.distances, load(original).distances):
        return replace(instance, optimum=bundled.optima()[name])
    return instance
