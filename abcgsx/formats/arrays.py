"""An instance from an array, a list of rows or a DataFrame."""

import csv
import io
from collections.abc import Sequence
from typing import Any

import numpy as np

from abcgsx.checks import check_count, numeric_array
from abcgsx.errors import InputError
from abcgsx.formats.cities import read_cities
from abcgsx.formats.guess import names_axes
from abcgsx.formats.text import Line
from abcgsx.instance import Instance


def read_array(
    data: Any, format: str | None, columns: Sequence[str | int] | None, metric: str | None
) -> Instance:
    """Plain numbers go by their shape. Anything with names is read as its CSV file would be."""
    if not hasattr(data, "__len__") or isinstance(data, dict | set | bytes) or format == "tsplib":
        raise InputError(
            f"load needs a name, a path, an array, a list of rows or a DataFrame, "
            f"not {type(data).__name__}{' with format tsplib' * (format == 'tsplib')}"
        )
    check_count("the data", len(data) if getattr(data, "ndim", 1) else 0)
    header, index = None, None
    if hasattr(data, "columns"):
        if any(isinstance(heading, str) for heading in data.columns):
            header = list(map(str, data.columns))
        if data.index.dtype.kind not in "iu" or data.index.name:
            index = list(map(str, data.index))
        data = data.to_numpy()
    try:
        array = np.asarray(data)
    except ValueError:
        array = np.asarray(None)
    if array.ndim != 2:
        raise InputError("the data: expected equally long rows, one for each city")

    n, width = array.shape
    if array.dtype.kind not in "OUS" and not columns and not (header and names_axes(header)):
        array = numeric_array("the data", data)
        square = n == width > 3 and format is None and not metric
        if (format == "matrix" or square) and not (header and index and header != index):
            return Instance.from_matrix(array, labels=index or header)
        if not header and n != width and format != "matrix":
            return Instance.from_coordinates(array, metric or "euclidean", labels=index)

    lines = [Line(-1, _row(["name"] * bool(index) + header))] if header else []
    for at, row in enumerate(array.tolist()):
        cells = ["nan" if cell is None else cell for cell in row]
        lines.append(Line(at, _row([index[at], *cells] if index else cells)))
    if index and columns:
        columns = [name + 1 if isinstance(name, int) else name for name in columns]
    return read_cities("the data", "cities", lines, format, columns, metric, unit="row")


def _row(cells: list[Any]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t").writerow(cells)
    return text.getvalue().removesuffix("\r\n")
