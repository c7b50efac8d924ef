"""The tables in a JSON document: lists of records or of rows, and objects by city or by column."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from abcgsx.core.errors import InputError, quoted
from abcgsx.extras.formats.headings import names_axes, names_ends
from abcgsx.extras.formats.shapes.choice import table_of_cities
from abcgsx.extras.formats.shapes.limits import MOST_PAIRS, too_many
from abcgsx.extras.formats.table import Table, as_line

_VIEW = re.compile("cent|view|bound|map|camera", re.I)  # a place, but no stop


def find_tables(
    source: str, value: Any, key: str = ""
) -> Iterator[tuple[str, Callable[[], Table]]]:
    """Each with its key, and a function that makes it."""
    if isinstance(value, list) and len(value) == 1 and _holds_table(value[0]):
        yield from find_tables(source, value[0], key)
    elif _all_are(dict, value):
        yield key, partial(table_of_records, source, value)
    elif _all_are(list, value):
        yield key, partial(_table_of_rows, source, value)
    elif isinstance(value, dict) and (make := _as_table(source, value)):
        yield key, make
    elif isinstance(value, dict):
        for name, part in value.items():
            yield from find_tables(source, _with_lone_records(part, value), f"{key} {name}".strip())


def no_table(source: str, document: Any) -> InputError:
    """For a document without cities, which may be a routing service's refusal."""
    values = flattened(document) if isinstance(document, dict) else []
    said = [quoted(str(text)) for key, text in values if text and re.search("error|message", key)]
    cause = f"it says {said[-1]}" if said else "it has no list of places, matrix or list of pairs"
    return InputError(f"{source}: there are no cities; {cause}")


def table_of_records(source: str, records: list[dict]) -> Table:
    """A column for each key that is not rare."""
    if len(records) > MOST_PAIRS:
        raise too_many(source)
    counts = Counter(key for record in records for key, _ in flattened(record))
    header = [key for key in counts if 20 * counts[key] >= len(records)] or [""]
    flat = (dict(flattened(record)) for record in records)
    rows = (["" if row.get(key) is None else row[key] for key in header] for row in flat)
    return Table.of(source, "record", header, rows)


def flattened(record: dict, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The values of an object and of those within it. A pair of numbers stays one value."""
    for name, value in record.items():
        key = f"{prefix} {name}".strip()
        if isinstance(value, dict):
            yield from flattened(value, key)
        elif not isinstance(value, list | tuple):
            yield key, value
        elif len(value) == 2 and _all_are(int | float, list(value)):
            yield "lon, lat" if record.get("type") == "Point" else key, f"({value[0]}, {value[1]})"


def _all_are(kind: Any, value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, kind) for v in value)


def _holds_table(value: Any) -> bool:
    parts = value.values() if isinstance(value, dict) else [value]
    return any(_all_are(dict | list, part) and len(part) > 1 for part in parts)


def _leaves(value: Any) -> Iterator[Any]:
    if isinstance(value, list):
        for part in value:
            yield from _leaves(part)
    else:
        yield value


def _table_of_rows(source: str, rows: list[Any]) -> Table:
    return table_of_cities(
        source, (as_line(at, _leaves(row)) for at, row in enumerate(rows, 1)), "row"
    )


def _as_table(source: str, value: dict) -> Callable[[], Table] | None:
    """The table that an object is as a whole, if any."""
    parts = list(value.values())
    if _all_are(str, value.get("columns")) and _all_are(list, value.get("data")):
        return partial(Table.of, source, "row", value["columns"], value["data"])
    columns = {key: part for key, part in value.items() if part and isinstance(part, list | dict)}
    if (
        len(value) < 26
        and (names_axes(list(columns)) or names_ends(list(columns)))
        and not _is_by_city(value)
    ):
        return partial(_table_of_columns, source, columns)
    if len(parts) < 2 or any(map(_holds_table, parts)):
        return None
    if rows := _pairs(value):
        return partial(Table.of, source, "pair", ["from", "to", "distance"], rows)
    if _all_are(dict, parts) and parts[0].keys() & parts[-1].keys():
        return partial(table_of_records, source, [{"name": key} | value[key] for key in value])
    if _all_are(list, parts):
        return partial(_table_of_rows, source, [[key, part] for key, part in value.items()])
    return None


def _pairs(value: dict) -> Iterable[list] | None:
    """Origins, destinations and costs, as in {"A": {"B": 5}}, {"A-B": 5} or {"(1, 2)": 5}."""
    if _is_by_city(value):
        return ([a, b, cost] for a in value for b, cost in value[a].items())
    for mark in ("->", "→", "|", ",", "_", "-"):
        if all(key.count(mark) == 1 and not isinstance(value[key], list | dict) for key in value):
            ends = [[end.strip("()[]' ") for end in key.split(mark)] for key in value]
            if len(ends) > 2 and {a for a, _ in ends} & {b for _, b in ends}:
                return ([*pair, cost] for pair, cost in zip(ends, value.values(), strict=True))
    return None


def _is_by_city(value: dict) -> bool:
    """Whether it is a matrix, as in {"A": {"B": 5}, "B": {"A": 5}}."""
    parts = list(value.values())
    return _all_are(dict, parts) and 2 * sum(key in parts[0] for key in value) >= len(value)


def _table_of_columns(source: str, columns: dict[str, Any]) -> Table:
    records: dict[Any, dict] = {}
    for heading, column in columns.items():
        for row, cell in column.items() if isinstance(column, dict) else enumerate(column):
            records.setdefault(row, {})[heading] = cell
    return table_of_records(source, list(records.values()))


def _with_lone_records(part: Any, whole: dict) -> Any:
    """A list of records, led by those that stand beside it with the same keys, such as a depot."""
    if not _all_are(dict, part) or len(whole) > 100:
        return part
    keys = {key for key, _ in flattened(part[0])}
    lone = {key: value for key, value in whole.items() if isinstance(value, dict)}
    places = (key for key in lone if names_axes([k for k, _ in flattened(lone[key]) if k in keys]))
    return [{"name": key} | lone[key] for key in places if not _VIEW.search(key)] + part
