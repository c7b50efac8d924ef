"""An instance from a table of points or of distances."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from abcgsx.checks import MOST_CITIES, check_count, check_points, checked_matrix
from abcgsx.errors import InputError
from abcgsx.formats import guess
from abcgsx.formats.layout import read_table
from abcgsx.formats.table import Table, split
from abcgsx.formats.text import Line
from abcgsx.instance import Instance


def read_cities(
    source: str,
    name: str,
    lines: Iterable[Line],
    format: str | None,
    columns: Sequence[str | int] | None,
    metric: str | None,
    unit: str = "line",
) -> Instance:
    table = read_table(
        source,
        lines,
        is_header=guess.names_axes,
        numbers=2,
        most_rows=MOST_CITIES,
        what="cities",
        unit=unit,
    )
    points = format == "points" or (format is None and columns is not None)
    frame = None if points else guess.find_matrix(table, insist=format == "matrix")
    if frame is None:
        return _read_points(table, name, guess.find_axes(table, columns, metric))
    if metric or columns:
        raise InputError(
            f"{source}: --metric and --columns do not apply to a distance matrix; "
            "if these are coordinates, use --format points"
        )
    return _read_matrix(table, name, frame)


def _read_points(table: Table, name: str, axes: guess.Axes) -> Instance:
    check_count(table.source, len(table.rows))
    points = np.array(table.numbers(axes.columns))
    table.check_count(len(points))
    check_points(points, axes.metric, lambda row: table.place(table.rows[row]))
    labels = None if axes.labels is None else table.column(axes.labels)
    instance = Instance.from_coordinates(points, axes.metric, name=name, labels=labels)
    return replace(instance, _reading=f" (columns {', '.join(map(table.title, axes.columns))})")


def _read_matrix(table: Table, name: str, frame: guess.Frame) -> Instance:
    rows, n = table.rows[frame.top :], table.width - frame.left
    check_count(table.source, n, spelt_out=True)
    if len(rows) != n:
        raise InputError(
            f"{table.source}: a distance matrix must be square, but this has {len(rows)} rows of "
            f"{n} distances; if these are coordinates, name them with --columns"
        )
    table.check_count(n)
    d, names = np.empty((n, n)), []
    for at, row in enumerate(rows):
        cells = table.cells(row)
        names.append(cells[frame.left - 1] if frame.left else "")
        if cells[frame.left + at] in guess.NO_DISTANCE:
            cells[frame.left + at] = "0"
        try:
            if table.decimal != "." or "_" in "".join(cells[frame.left :]):
                raise ValueError
            d[at] = list(map(float, cells[frame.left :]))  # the quick way, for plain numbers
        except ValueError:
            d[at] = [table.number(row, k, cells[k]) for k in range(frame.left, table.width)]

    top = split(table.rows[0].text, table.separator) if frame.top else table.header or []
    headings = top[-n:]
    if headings != names and len(set(names)) == n and set(headings) == set(names):
        d = d[:, np.argsort(headings)[np.argsort(np.argsort(names))]]  # into the rows' order
    labels = names if any(names) else headings if len(headings) == n else None
    d = checked_matrix(table.source, d, first=1)
    return Instance(name, d, "matrix", labels=tuple(labels) if labels else None)
