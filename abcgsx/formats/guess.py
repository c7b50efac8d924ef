"""Guessing what a table means: a matrix or points, and which column is which."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from abcgsx.errors import InputError, note, quoted
from abcgsx.formats.numbers import is_number, parse_number
from abcgsx.formats.table import Table, split
from abcgsx.metrics import METRICS

# A column has the first role that one of the words of its heading fits.
_ROLES = {
    "lat": r"lat|latitude?s?|latitudine|latdd|breite|breitengrad|breedtegraad",
    "lon": r"lon|lng|long|longitude?s?|longitudine|londd|lange|laenge|la?e?ngengrad|lengtegraad",
    "x": r"x|xcoord\w*|coordx|xpos|posx|easting",
    "y": r"y|ycoord\w*|coordy|ypos|posy|northing",
    "z": r"z|zcoord\w*|coordz|zpos|posz",
    "id": r"id|no|nr|num|number|index|idx|node|cityid|unnamed",
    "name": r"names?|labels?|city|town|place|stop|site|location|ort|stadt|ville|nom",
}
NO_DISTANCE = ("", "-", "–", "—", "x", "X", "NA")  # as found on a matrix's diagonal


class Frame(NamedTuple):
    """Where a matrix lies in its table."""

    top: int  # 1 if the first row holds labels that look like numbers
    left: int  # the first column of distances


class Axes(NamedTuple):
    columns: list[int]
    metric: str
    labels: int | None


def role(heading: str) -> str | None:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
    plain = unicodedata.normalize("NFKD", spaced).encode("ascii", "ignore").decode().lower()
    words = re.findall("[a-z]+", plain)
    return next((r for r in _ROLES if any(re.fullmatch(_ROLES[r], word) for word in words)), None)


def names_axes(header: list[str]) -> bool:
    roles = set(map(role, header))
    return {"lat", "lon"} <= roles or {"x", "y"} <= roles


def find_matrix(table: Table, insist: bool) -> Frame | None:
    """The frame of the matrix that the table holds, or None if it is better read as points."""
    rows = [split(row.text, table.separator) for row in table.rows[:12]]
    rows = [[""] * (at == 0 and _lacks_corner(table, rows)) + row for at, row in enumerate(rows)]
    start = table.numeric[0]
    lefts = dict.fromkeys([start, start + 1, max(start - 1, 0)])
    frames = [Frame(top, left) for top in (0, 1)[: 1 if table.header else 2] for left in lefts]

    def block(frame: Frame) -> list[list[str]]:
        size = min(len(rows) - frame.top, table.width - frame.left)
        return [(row + [""] * table.width)[frame.left :][:size] for row in rows[frame.top :][:size]]

    def has_diagonal(frame: Frame) -> bool:
        cells = [row[at] for at, row in enumerate(block(frame))]
        if len(cells) > 1 and not is_number(cells[0]) and is_number(cells[1]):
            return False  # the corner between labels that are numbers
        unused = sum(cell in NO_DISTANCE or parse_number(cell) == 0 for cell in cells)
        return unused > 0.7 * len(cells) or (len(cells) > 3 and len(set(cells)) == 1)

    square = [f for f in frames if 0 < len(table.rows) - f.top == table.width - f.left]
    frame = next(filter(has_diagonal, square), None)
    if insist:
        return frame or (square or frames)[0]
    for f in square:
        labels = {row[f.left - 1] for row in rows if 0 < f.left <= len(row)}
        if table.header and len(labels) == len(rows) and labels <= set(table.header[f.left :]):
            return f
    if table.header and names_axes(table.header) and len(table.numeric) < 8:
        return None
    if len(table.numeric) > 3:  # too wide for points, so also a matrix with a fault
        return frame or next(filter(has_diagonal, frames[:2]), None)
    if frame and len(cells := block(frame)) > 1 and cells[0][1] != cells[0][0]:
        if [list(column) for column in zip(*cells, strict=True)] != cells:
            return frame if len(cells) == 3 and not frame.top and not _counts(table) else None
        note(f"{table.source}: read as a distance matrix; --format points reads it as coordinates")
        return frame
    return None


def _lacks_corner(table: Table, rows: list[list[str]]) -> bool:
    """Whether the first row lists the row labels, with no cell above their own column."""
    labels = [row[0] for row in rows[1:] if row]
    return len(rows[0]) == table.width - 1 and rows[0][: len(labels)] == labels


def find_axes(table: Table, wanted: Sequence[str | int] | None, metric: str | None) -> Axes:
    """The columns of coordinates and of labels, and the metric that their headings suggest."""
    if not table.header and table.cells(table.rows[0]) in (["", "0", "1"], ["", "0", "1", "2"]):
        table.header = [""] * table.width  # as pandas saves unnamed columns
        del table.rows[0]
    roles = [role(heading) for heading in table.header or [""] * table.width]
    if wanted is None:
        columns = _named_axes(table, roles, metric) or _unnamed_axes(table, roles, metric)
    else:
        columns = [_find_column(table, str(name).strip()) for name in wanted]
        if len(set(columns)) != len(columns) or len(columns) not in (2, 3):
            raise InputError(f"{table.source}: --columns needs two or three different columns")

    geographic = sorted(str(roles[at]) for at in columns) == ["lat", "lon"]
    metric = metric or ("haversine" if geographic else "euclidean")
    if geographic:
        columns.sort(key=lambda at: str(roles[at]), reverse=not METRICS[metric].on_globe)
    elif METRICS[metric].on_globe and wanted is None:
        note(
            f"{table.source}: column {table.title(columns[0])} was read as the latitude; "
            f"--columns {columns[1] + 1},{columns[0] + 1} swaps the two"
        )

    rest = [at for at in range(table.width) if at not in columns and any(table.column(at))]
    text = [at for at in rest if at not in table.numeric]
    named = [at for at in rest if roles[at] == "name"]
    ids = [at for at in rest if roles[at] == "id" or (at == 0 and _counts(table))]
    named.sort(key=lambda at: at not in text)
    return Axes(columns, metric, next(iter(named + text + ids), None))


def _named_axes(table: Table, roles: list[str | None], metric: str | None) -> list[int]:
    flat = metric is not None and 3 not in METRICS[metric].axes
    found = {r: [at for at in range(table.width) if roles[at] == r] for r in _ROLES}
    found = {r: [at for at in ats if at in table.numeric] or ats for r, ats in found.items()}
    globe = found["lat"] + found["lon"] if found["lat"] and found["lon"] else []
    plane = found["x"] + found["y"] if found["x"] and found["y"] else []
    if globe and plane and metric:
        globe, plane = (globe, []) if METRICS[metric].on_globe else ([], plane)
    if len(globe + plane) > 2:
        raise _undecided(table, globe + plane)
    if plane and not flat and found["z"] and found["z"][0] in table.numeric:
        note(f"{table.source}: read in three dimensions; --columns with two names leaves z out")
        return plane + found["z"][:1]
    return globe + plane


def _unnamed_axes(table: Table, roles: list[str | None], metric: str | None) -> list[int]:
    columns = [at for at in table.numeric if roles[at] not in ("id", "name")]
    three = metric is not None and 2 not in METRICS[metric].axes
    if len(columns) > 2 + three and _counts(table):
        columns = columns[1:]
    if len(columns) < 2:
        spare = [at for at in range(table.width) if at not in table.numeric and not roles[at]]
        table.numbers(spare[-1:])  # names the cell that should have been a number
        raise InputError(f"{table.source}: a city needs two coordinates; name them with --columns")
    if len(columns) > 2 + (three or table.unit == "row"):
        raise _undecided(table, columns)
    if metric is None and table.unit == "line" and _could_be_degrees(table.numbers(columns)):
        note(
            f"{table.source}: read as points on a plane; "
            "if they are latitudes and longitudes, add --metric haversine"
        )
    return columns


def _counts(table: Table) -> bool:
    """Whether the first numeric column numbers the rows: in any order, or rising with gaps."""
    cells = [(split(row.text, table.separator) + [""] * table.width) for row in table.rows]
    values = [parse_number(row[table.numeric[0]]) for row in cells]
    ids = [int(value) for value in values if value is not None and value.is_integer()]
    if len(set(ids)) < len(values):
        return False
    return max(ids) - min(ids) == len(ids) - 1 or (len(ids) > 5 and ids == sorted(ids))


def _could_be_degrees(points: list[list[float]]) -> bool:
    low, high = sorted(max(abs(point[axis]) for point in points) for axis in (0, 1))
    return low <= 90 and 1 < high <= 180 and any(round(x, 2) != x for x, *_ in points)


def _find_column(table: Table, name: str) -> int:
    headings = table.header or []
    for same in (name.__eq__, lambda heading: heading.casefold() == name.casefold()):
        if len(found := [at for at, heading in enumerate(headings) if same(heading)]) == 1:
            return found[0]
    if is_number(name) and name.isdigit() and 1 <= int(name) <= table.width:
        return int(name) - 1
    there = ", ".join(map(table.title, range(min(table.width, 20))))
    raise InputError(f"{table.source}: {quoted(name)} names no single column; there are {there}")


def _undecided(table: Table, columns: list[int]) -> InputError:
    return InputError(
        f"{table.source}: the coordinates could be in any of the columns "
        f"{', '.join(map(table.title, columns[:8]))}{', ...' * (len(columns) > 8)}; "
        f"choose with --columns, as in --columns {columns[0] + 1},{columns[1] + 1}, "
        "or use --format matrix for a table of distances"
    )
