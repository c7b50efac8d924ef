"""How a table is written: its quotes, separator, comments and decimal mark."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from abcgsx.core.errors import InputError, note, quoted
from abcgsx.core.files.numbers import decimal_marks, is_number, parse_number
from abcgsx.core.files.text import Line
from abcgsx.extras.formats.angles import values_in
from abcgsx.extras.formats.header import PREAMBLE, HeaderTest, as_names, take_header
from abcgsx.extras.formats.table import GAPS, QUOTED, SPACES, WORDS, Table, last_rows, mostly, split

_SEPARATORS = ("\t", ";", "|", ",", SPACES, GAPS, WORDS)  # the earlier wins a tie
_EMPTY = re.compile(r"[\s,;|\"=+:-]*|\s*(EOF|END|```\w*)[\s,;]*", re.I)
_CELL_ERROR = r"#(?:DIV/0|N/A|NAME\?|NUM!|REF!|VALUE!|NULL!|##+[,;\t]\d)"  # a spreadsheet's
_COMMENT = re.compile(rf'\s*"?(?!{_CELL_ERROR})(#+|%+|//)')
_TOTAL = re.compile(r"(grand )?totals?|sum|summe|gesamt", re.I)
_FOOTNOTE = re.compile(r"(sources?|notes?|quelle)\b.*:|\*|©", re.I)
_REMARK = re.compile(r"(?<=\d)\s+#\s(?!.*[,;\t|]\s*[-+]?\d).*")
_NUMBERS_RUN_TOGETHER = re.compile(r"[-+.,\d]++(?<!,)([\s;|]++[-+.,\d]++)+")
_OPENS_CELL = re.compile(r'(?:^|[,;\t|]) *"(?:[^"]++|"")*+$')
_INSIDE_CELL = re.compile(r'(?:[^"]++|"")*+(?:$|"(?:$|[,;\t|]))')
_WRAPPED_ROW = re.compile(rf"\s*{QUOTED}[\s,;]*")
_NAMED_POINT = re.compile(r'([^:,;\t"]++): ++[(\[]?(-?[\d.]++ *+, *+-?[\d.]++)[)\]]?[\s,]*+')
_MOST_LINES_IN_A_ROW = 20_000


def read_table(
    source: str,
    lines: Iterable[Line],
    *,
    is_header: HeaderTest,
    numbers: int,
    most_rows: int,
    what: str,
    unit: str = "line",
) -> Table:
    """A table whose rows, called `what`, each hold at least so many `numbers`.

    `is_header` recognises the names that the caller looks for; other headers go by their shape.
    Unless the `unit` is "line", the lines come from `table.as_line`, and have tabs between cells.
    """
    records = _unwrapped(_records(source, lines, most_rows, what))
    plain = [row for row in records if not _COMMENT.match(row.text)]
    if not any(char.isdigit() for row in plain for char in row.text):
        plain = [row for row in records if not re.match(r"\s*(#+|%+|//)\s", row.text)]
    sample = last_rows(plain)

    def merit(option: str) -> tuple[int, bool, int]:
        even, torn = _fit(_with_values(sample, option, numbers), option)
        return even, any(is_header(split(row.text, option)) for row in plain[:5]), -torn

    in_cells = unit != "line" and any("\t" in row.text for row in sample)  # or CSV in one column
    separator = "\t" if in_cells else max(_SEPARATORS, key=merit)
    full = _with_values(sample, separator, numbers) or _with_values(sample, separator, 1)
    if not any(len(cells) > 1 or values_in(cells[0]) > 1 for cells in full):
        seen = f"; {unit} {plain[-1].number} is {quoted(plain[-1].text)}" if plain else ""
        raise InputError(f"{source}: there are no {what}{seen}")
    width = Counter(map(len, reversed(full))).most_common(1)[0][0]
    valued = [at for at in mostly(full, values_in) if at < width]
    valued = valued or mostly(full[-1:], values_in)[:1]
    numeric = sorted({*valued} & {*mostly(full, is_number)})
    table = Table(source, unit, records, separator, max(width, valued[-1] + 1), numeric, valued)
    _drop_comments(table, is_header)
    take_header(table, is_header, numbers)
    if not table.rows:
        raise InputError(f"{source}: there are no {what}")
    _find_decimal_mark(table)
    _drop_footnotes(table)
    _drop_total(table)
    return table


def _records(source: str, lines: Iterable[Line], most_rows: int, what: str) -> list[Line]:
    """The rows with something in them."""
    records: list[Line] = []
    rows = 0
    for line in _joined(lines):
        if not _EMPTY.fullmatch(text := line.text):
            records.append(Line(line.number, _REMARK.sub("", text)) if "#" in text else line)
            rows += not _COMMENT.match(text)
            if rows > most_rows + PREAMBLE or len(records) > 2 * most_rows:
                raise InputError(f"{source}: there are more {what} than the limit of {most_rows:,}")
    return records


def _joined(lines: Iterable[Line]) -> Iterator[Line]:
    """The lines, joined where a quoted cell has line breaks. A stray quote joins nothing."""
    held: list[Line] = []
    for line in lines:
        if held and (len(held) > _MOST_LINES_IN_A_ROW or not _INSIDE_CELL.match(line.text)):
            yield from held
            held = []
        odd = line.text.count('"') % 2
        if held and odd:
            yield Line(held[0].number, "\n".join(part.text for part in [*held, line]))
            held = []
        elif held or (odd and _OPENS_CELL.search(line.text)):
            held.append(line)
        else:
            yield line
    yield from held


def _unwrapped(rows: list[Line]) -> list[Line]:
    """Plain rows, from those that a spreadsheet put in quotes, or those like "Oslo: (3, 4)"."""
    sample = last_rows(rows)
    for form in _WRAPPED_ROW, _NAMED_POINT:
        if 2 * sum(bool(form.fullmatch(row.text)) for row in sample) > len(sample):
            found = ((row, form.fullmatch(row.text)) for row in rows)
            return [
                Line(row.number, ",".join(parts.groups()).replace('""', '"')) if parts else row
                for row, parts in found
            ]
    return rows


def _with_values(sample: list[Line], separator: str, numbers: int) -> list[list[str]]:
    """The rows with so many numbers. After two names, as in a list of pairs, one will do."""
    rows = (split(row.text, separator) for row in sample)
    return [
        cells
        for cells in rows
        if (len(cells) > 2 and is_number(cells[-1])) or sum(map(values_in, cells)) >= numbers
    ]


def _fit(rows: list[list[str]], separator: str) -> tuple[int, int]:
    """How many of the rows are equally long, and how many have a cell that should be two."""
    rows = [cells for cells in rows if len(cells) > 1]
    ends = (max(at for at, cell in enumerate(cells) if values_in(cell)) for cells in rows)
    even = len(rows) if separator in ",;|" else max(Counter(ends).values(), default=0)
    return even, sum(any(map(_NUMBERS_RUN_TOGETHER.fullmatch, cells)) for cells in rows)


def _drop_comments(table: Table, is_header: HeaderTest) -> None:
    """Remove comments, but for a header written as one, and rows whose name starts like one."""
    rows: list[Line] = []
    for row in table.rows:
        if not (mark := _COMMENT.match(row.text)):
            rows.append(row)
            continue
        cells, rest = table.split(row), row.text[mark.end() :]
        fits = len(cells) > table.valued[-1] and all(values_in(cells[at]) for at in table.valued)
        if fits and not rest[:1].isspace():
            rows.append(row)
            if not rest[:1].isdigit():
                note(
                    f"{table.place(row)}: {quoted(cells[0])} was read as a name; "
                    f"put a space after {mark[1]} to make the line a comment"
                )
        elif len(rows) < 3 and not any(char.isdigit() for above in rows[1:] for char in above.text):
            for text in (rest, row.text):
                names = as_names(table, text)
                if len(names) == table.width and is_header(names):
                    rows.append(Line(row.number, text))
                    break
    table.rows = rows


def _find_decimal_mark(table: Table) -> None:
    cells: list[str] = []
    for row in table.rows:
        found = table.split(row)
        cells += [found[at] for at in table.numeric if at < len(found)]
        if len(cells) > 100_000:
            break
    if proven := decimal_marks(cell for cell in cells if not cell.isdigit()):
        table.decimal = max(proven)  # the point, if both
    elif doubtful := next((cell for cell in cells if "," in cell and is_number(cell)), None):
        # Grouped thousands leave the small numbers without a comma.
        commas = table.separator == ";" or sum("," in cell for cell in cells) > 0.9 * len(cells)
        table.decimal = "," if commas else "."
        note(
            f"{table.source}: the comma in {quoted(doubtful)} was read as a "
            f"{'decimal mark' if commas else 'thousands separator'}; if that is wrong, "
            "save the numbers without thousands separators and with decimal points"
        )


def _drop_footnotes(table: Table) -> None:
    """Remove lone texts below the table. One that might be a city's name stays, to be reported."""
    rows, start = table.rows, len(table.rows)
    while start > 2:
        cells = [cell for cell in table.split(rows[start - 1]) if cell]
        if len(cells) != 1 or values_in(cells[0]):
            break
        start -= 1
    if start < len(rows):
        before, last, first = (row.number for row in rows[start - 2 : start + 1])
        set_off = first - last > last - before and " " in rows[start].text.strip()
        if set_off or _FOOTNOTE.match(rows[start].text.lstrip('\t ,;"')):
            table.remarks += rows[start:]
            del rows[start:]


def _drop_total(table: Table) -> None:
    """Remove a last row that is called a total and is one."""
    last = table.split(table.rows[-1])
    if (
        len(table.rows) > 2
        and table.numeric
        and any(_TOTAL.fullmatch(cell.rstrip(":")) for cell in last)
    ):
        cells = table.column(table.numeric[-1])
        *values, total = (parse_number(cell, table.decimal) or 0 for cell in cells)
        if math.isclose(sum(values), total, rel_tol=1e-4):
            note(f"{table.place(table.rows.pop())}: this row of totals was left out")
