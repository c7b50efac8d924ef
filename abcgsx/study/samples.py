"""The final lengths of many runs: from a run folder, or from another program's CSV file."""

import math
import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from abcgsx.errors import InputError
from abcgsx.formats import bundled
from abcgsx.formats.layout import read_table
from abcgsx.formats.output import from_csv_text
from abcgsx.formats.table import Table
from abcgsx.formats.text import read_lines
from abcgsx.study.campaign.folder import Folder

_INSTANCE = (r"instances?|problems?", r"name|file|dataset")
_LENGTH = (r"(tour)?length", r"len|cost|distance|objective|result|value")


@dataclass
class Samples:
    """One algorithm's lengths, by instance."""

    name: str
    lengths: dict[str, NDArray]
    optima: dict[str, int]
    checksums: dict[str, str] = field(default_factory=dict)
    preset: str | None = None

    @classmethod
    def of(cls, folder: Folder, name: str) -> "Samples":
        entries = {key: entry for key, entry in folder.instances.items() if folder.runs_of(key)}
        return cls(
            name,
            {key: np.array([run.length for run in folder.runs_of(key)]) for key in entries},
            {key: entry["optimum"] for key, entry in entries.items() if entry["optimum"]},
            {key: entry["checksum"] for key, entry in entries.items()},
            folder.manifest["settings"]["preset"],
        )

    def errors(self, instance: str) -> NDArray:
        return error(self.lengths[instance], self.optima.get(instance, math.nan))


def error(length: ArrayLike, optimum: ArrayLike) -> NDArray:
    """The paper's Err: the excess over the optimum, in percent."""
    return 100 * np.subtract(length, optimum) / optimum


def read_lengths(path: Path, name: str) -> Samples:
    """A table with a row for each run, and columns for the instance and the length."""
    table = read_table(
        str(path), read_lines(path), is_header=_is_header, numbers=1, most_rows=10**6, what="runs"
    )
    text = [at for at in range(table.width) if at not in table.numeric]
    names = table.column(_choose(table, _INSTANCE, text, "instance"))
    values = table.numbers([_choose(table, _LENGTH, table.numeric, "length")])
    found: dict[str, list[float]] = {}
    for row, instance, (length,) in zip(table.rows, names, values, strict=True):
        if not instance:
            raise InputError(f"{table.place(row)}: the instance's name is missing")
        if not 0 <= length <= 1e305:
            raise InputError(f"{table.place(row)}: {length:g} cannot be the length of a tour")
        known = bundled.bundled_name(Path(instance).name)
        found.setdefault(known or from_csv_text(instance), []).append(length)
    if table.count and table.count[1] != len(names):
        line, count = table.count
        raise InputError(f"{table.place(line)}: {count} runs expected, {len(names)} found")
    optima = {key: bundled.optima()[key] for key in found if key in bundled.optima()}
    return Samples(name, {key: np.array(found[key]) for key in found}, optima)


def _headed(header: list[str], patterns: tuple[str, ...]) -> list[int]:
    """The columns whose heading fits best: as a whole, or else by one of its words."""
    words = [re.findall("[a-z]+", heading.lower()) for heading in header]
    for pattern in patterns:
        for options in ([["".join(each)] for each in words], words):
            fits = [any(re.fullmatch(pattern, word) for word in each) for each in options]
            if any(fits):
                return [at for at, fit in enumerate(fits) if fit]
    return []


def _is_header(cells: list[str]) -> bool:
    instance, length = _headed(cells, _INSTANCE), _headed(cells, _LENGTH)
    return bool(instance and length) and instance != length


def _choose(table: Table, patterns: tuple[str, ...], by_kind: list[int], heading: str) -> int:
    columns = _headed(table.header or [], patterns) or [
        at for at in by_kind if any(table.column(at))
    ]
    if len(columns) != 1:
        raise InputError(
            f"{table.source}: cannot tell which column holds the {heading}; "
            f'head it "{heading}" in a first line'
        )
    return columns[0]
