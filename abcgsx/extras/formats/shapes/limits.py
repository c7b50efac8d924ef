"""Refusing a table that is too large for any shape, before all of it is in memory."""

import re
from collections import deque
from collections.abc import Iterable, Iterator

from abcgsx.core.checks import MOST_CITIES, MOST_CITIES_SPELT_OUT, check_count
from abcgsx.core.errors import InputError
from abcgsx.core.files.numbers import is_number
from abcgsx.core.files.text import Line
from abcgsx.extras.formats.header import PREAMBLE
from abcgsx.extras.formats.headings import names_ends, role
from abcgsx.extras.formats.table import SPACES, split

MOST_PAIRS = 1_000_000
_LONGEST_ROW = 1_000_000
_PLACE_MARKS = ("<wpt ", "<rtept ", "<trkpt ", "<Point", '"Point"')  # in order of preference
_HAS_NUMBERS = re.compile(r"(?!\s*(#|%|//))\D*+\d")


def within_limits(source: str, lines: Iterable[Line], unit: str) -> Iterator[Line]:
    recent: deque[str] = deque(maxlen=2 * MOST_CITIES_SPELT_OUT)
    rows, counted = 0, False
    for line in lines:
        # Only the first long row is counted: in later ones, the label may be a number too.
        if len(line.text) > 2 * MOST_CITIES_SPELT_OUT:
            if len(line.text) > _LONGEST_ROW or (not counted and _is_too_wide(line.text)):
                raise InputError(
                    f"{source}, {unit} {line.number}: the row is longer than the limit of "
                    f"{MOST_CITIES_SPELT_OUT:,} cities for a file that spells out the matrix"
                )
            counted = True
        if _HAS_NUMBERS.match(line.text):
            rows += 1
            recent.append(line.text[:200])
            if rows == MOST_CITIES + PREAMBLE and not _could_be_pairs(recent):
                raise too_many(source)
            if rows > MOST_PAIRS + PREAMBLE:
                raise too_many(source)
        yield line


def check_places(source: str, document: str) -> None:
    """Count the cities in XML or JSON by their marks, which is far quicker than parsing it."""
    if document.startswith(("[[", "[\n")) and document.count("],") > MOST_PAIRS + PREAMBLE:
        raise too_many(source)
    keys = re.findall(r'"([^"]++)" ?:', document[:5000])
    if not names_ends(list(dict.fromkeys(keys))):
        marks = [*_PLACE_MARKS, *(f'"{key}"' for key in keys if role(key).name in ("lat", "x"))]
        if (count := next(filter(None, map(document.count, marks)), 0)) > MOST_CITIES:
            check_count(source, count)


def too_many(source: str) -> InputError:
    return InputError(
        f"{source}: there are more rows than the limit of {MOST_CITIES:,} cities, "
        f"or of {MOST_PAIRS:,} pairs"
    )


def _could_be_pairs(texts: Iterable[str]) -> bool:
    """Whether two of the first three words of each row come again and again, as names would."""
    columns = list(zip(*(re.findall(r"[^\s,;|]+", text)[:3] for text in texts), strict=False))
    repeating = sum(len(set(column)) <= MOST_CITIES_SPELT_OUT for column in columns)
    return len(columns) == 3 and repeating >= 2


def _is_too_wide(text: str) -> bool:
    separator = next((option for option in "\t;|" if option in text), None)
    separator = separator or (SPACES if len(re.findall(r"\d +\d", text)) > 1000 else ",")
    return sum(map(is_number, split(text, separator))) > MOST_CITIES_SPELT_OUT
