"""A table of text cells, and errors that name a cell."""

import csv
import re
from dataclasses import dataclass

from abcgsx.errors import InputError, quoted
from abcgsx.formats.numbers import is_number, parse_number
from abcgsx.formats.text import Line

# Three ways to part cells by blanks: at any, at any but those between words, or at two or more.
SPACES, WORDS, GAPS = " ", "words", "  "


def split(text: str, separator: str) -> list[str]:
    """A line's cells, without the empty ones at its end."""
    if separator == GAPS:
        return re.split(r"\s{2,}|\t", text.strip())
    if separator == WORDS:
        cells: list[str] = []
        for cell in split(text, SPACES):
            if cells and not is_number(cell) and not is_number(cells[-1]):
                cell = f"{cells.pop()} {cell}"
            cells.append(cell)
        return cells
    if separator == SPACES:
        text = " ".join(text.split())
    try:
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        cells = [text]
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


@dataclass
class Table:
    """Rows stay text until they are needed, because a matrix can have 25 million cells."""

    source: str
    unit: str  # what a row's number counts: "line" or "row"
    rows: list[Line]
    separator: str
    width: int
    numeric: list[int]  # the columns that mostly hold numbers
    header: list[str] | None = None
    count: tuple[Line, int] | None = None  # a leading count of the cities
    decimal: str = "."

    def place(self, row: Line) -> str:
        return f"{self.source}, {self.unit} {row.number}"

    def title(self, column: int) -> str:
        named = self.header and self.header[column]
        return quoted(named) if named else str(column + 1)

    def cells(self, row: Line) -> list[str]:
        cells = split(row.text, self.separator)
        # Where blanks part the cells, a missing one would shift the rest into wrong columns.
        shifted = self.separator in (SPACES, WORDS, GAPS) and len(cells) <= self.numeric[-1]
        if shifted or any(map(is_number, cells[self.width :])):
            raise InputError(
                f"{self.place(row)}: expected {self.width} cells, but {quoted(row.text.strip())} "
                f"has {len(cells)}"
            )
        return (cells + [""] * self.width)[: self.width]

    def column(self, column: int) -> list[str]:
        return [self.cells(row)[column] for row in self.rows]

    def number(self, row: Line, column: int, cell: str) -> float:
        value = parse_number(cell, self.decimal)
        if value is None:
            fault = f"{quoted(cell)} is not a number" if cell else "a cell is empty"
            raise InputError(f"{self.place(row)}: {fault} (column {self.title(column)})")
        return value

    def numbers(self, columns: list[int]) -> list[list[float]]:
        rows = ((row, self.cells(row)) for row in self.rows)
        return [[self.number(row, at, cells[at]) for at in columns] for row, cells in rows]

    def check_count(self, found: int) -> None:
        if self.count and self.count[1] != found:
            line, count = self.count
            raise InputError(f"{self.place(line)}: {count} cities expected, {found} found")
