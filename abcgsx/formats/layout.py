"""Guessing how a table is written: its separator, comments, title, header and decimal mark."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable

from abcgsx.checks import MOST_CITIES_SPELT_OUT
from abcgsx.errors import InputError, note, quoted
from abcgsx.formats.numbers import decimal_marks, is_number, parse_number
from abcgsx.formats.table import GAPS, SPACES, WORDS, Table, split
from abcgsx.formats.text import Line

_SEPARATORS = ("\t", ";", "|", ",", SPACES, GAPS, WORDS)  # the earlier wins a tie
_EMPTY = re.compile(r"[\s,;|\"=+:-]*|\s*(EOF|END|```\w*)[\s,;]*", re.I)
_CELL_ERROR = r"#(?:DIV/0|N/A|NAME\?|NUM!|REF!|VALUE!|NULL!|##+[,;\t]\d)"  # a spreadsheet's
_COMMENT = re.compile(rf'\s*"?(?!{_CELL_ERROR})(#+|%+|//)')
_TOTAL = re.compile(r"(grand )?totals?|sum|summe|gesamt", re.I)
_REMARK = re.compile(r"(?<=\d)\s+#\s(?!.*[,;\t|]\s*[-+]?\d).*")
_NUMBERS_RUN_TOGETHER = re.compile(r"[-+.,\d]+([\s;|]+[-+.,\d]+)+")
_MISTYPED_NUMBER = re.compile(r"[-+.]?(\d|[OolI][\d.,])\S*")
_PREAMBLE = 100  # the most lines above the first row
_LONGEST_ROW = 1_000_000


def read_table(
    source: str,
    lines: Iterable[Line],
    *,
    is_header: Callable[[list[str]], bool],
    numbers: int,
    most_rows: int,
    what: str,
    unit: str = "line",
) -> Table:
    """A table whose rows, called `what`, each hold at least so many `numbers`.

    `is_header` recognises the names that the caller looks for; other headers go by their shape.
    """
    records = _records(source, lines, most_rows, what)
    plain = [row for row in records if not _COMMENT.match(row.text)]
    if not any(char.isdigit() for row in plain for char in row.text):
        plain = [row for row in records if not re.match(r"\s*(#+|%+|//)\s", row.text)]
    sample = plain[-min(200, 1 + 100_000 // len(plain[-1].text)) - 4 :] if plain else []

    def merit(option: str) -> tuple[int, int, bool]:
        headed = any(is_header(split(row.text, option)) for row in plain[:5])
        return *_fit(sample, option, numbers), headed

    separator = max(_SEPARATORS, key=merit)
    full = _with_numbers(sample, separator, numbers) or _with_numbers(sample, separator, 1)
    if not full or max(map(len, full)) < 2:
        seen = f"; {unit} {plain[-1].number} is {quoted(plain[-1].text)}" if plain else ""
        raise InputError(f"{source}: there are no {what}{seen}")
    width = Counter(map(len, reversed(full))).most_common(1)[0][0]
    votes = Counter(at for cells in full for at, cell in enumerate(cells) if is_number(cell))
    numeric = sorted(at for at in votes if 2 * votes[at] >= len(full) and at < width)
    table = Table(source, unit, records, separator, width, numeric or [min(votes)])
    table.width = max(width, table.numeric[-1] + 1)
    _drop_comments(table, is_header)
    _find_header(table, is_header, numbers)
    if not table.rows:
        raise InputError(f"{source}: there are no {what}")
    _find_decimal_mark(table)
    _drop_total(table)
    return table


def _records(source: str, lines: Iterable[Line], most_rows: int, what: str) -> list[Line]:
    """The lines with something in them, joined where a quoted cell has a line break."""
    records: list[Line] = []
    rows, counted = 0, False
    for number, text in lines:
        # Only the first long row is counted: in later ones, the label may be a number too.
        long = len(text) > 2 * MOST_CITIES_SPELT_OUT
        if long and (len(text) > _LONGEST_ROW or (not counted and _is_too_wide(text))):
            raise InputError(
                f"{source}, line {number}: the row is longer than the limit of "
                f"{MOST_CITIES_SPELT_OUT:,} cities for a file that spells out the matrix"
            )
        counted |= long
        if '"' in text and re.match(r'([^"]|"")*"($|[,;\t|])', text) and text.count('"') % 2:
            opened = next((k for k in range(1, 6)[: len(records)] if '"' in records[-k].text), 0)
            if opened and records[-opened].text.count('"') % 2:
                number = records[-opened].number
                text = "\n".join([*(row.text for row in records[-opened:]), text])
                del records[-opened:]
                rows -= opened
        if not _EMPTY.fullmatch(text):
            records.append(Line(number, _REMARK.sub("", text) if "#" in text else text))
            rows += not _COMMENT.match(text)
            if rows > most_rows + _PREAMBLE or len(records) > 5 * most_rows:
                raise InputError(f"{source}: there are more {what} than the limit of {most_rows:,}")
    return records


def _is_too_wide(text: str) -> bool:
    separator = next((option for option in "\t;|" if option in text), None)
    separator = separator or (SPACES if len(re.findall(r"\d +\d", text)) > 1000 else ",")
    return sum(map(is_number, split(text, separator))) > MOST_CITIES_SPELT_OUT


def _with_numbers(sample: list[Line], separator: str, numbers: int) -> list[list[str]]:
    rows = (split(row.text, separator) for row in sample)
    return [cells for cells in rows if sum(map(is_number, cells)) >= numbers]


def _fit(sample: list[Line], separator: str, numbers: int) -> tuple[int, int]:
    """How well a separator gives equally long rows with enough numbers, none of them torn."""
    rows = [cells for cells in _with_numbers(sample, separator, numbers) if len(cells) > 1]
    ends = (max(at for at, cell in enumerate(cells) if is_number(cell)) for cells in rows)
    even = len(rows) if separator in ",;|" else max(Counter(ends).values(), default=0)
    torn = sum(any(map(_NUMBERS_RUN_TOGETHER.fullmatch, cells)) for cells in rows)
    return even, -torn


def _drop_comments(table: Table, is_header: Callable[[list[str]], bool]) -> None:
    """Remove comments, but for a header written as one, and rows whose name starts like one."""
    rows: list[Line] = []
    for row in table.rows:
        if not (mark := _COMMENT.match(row.text)):
            rows.append(row)
            continue
        cells, rest = split(row.text, table.separator), row.text[mark.end() :]
        fits = len(cells) > table.numeric[-1] and all(is_number(cells[at]) for at in table.numeric)
        if fits and not rest[:1].isspace():
            rows.append(row)
            if not rest[:1].isdigit():
                note(
                    f"{table.place(row)}: {quoted(cells[0])} was read as a name; "
                    f"put a space after {mark[1]} to make the line a comment"
                )
        elif len(rows) < 3 and not any(char.isdigit() for above in rows[1:] for char in above.text):
            for text in (rest, row.text):
                names = _names(table, text)
                if len(names) == table.width and is_header(names):
                    rows.append(Line(row.number, text))
                    break
    table.rows = rows


def _names(table: Table, text: str) -> list[str]:
    """A line's cells, if it is taken as the header."""
    if table.separator not in (SPACES, WORDS):
        return split(text, table.separator)
    ways = [split(re.sub(r"\s+[(\[].*?[)\]]", "", text), SPACES), split(text, GAPS)]
    return next((names for names in ways if len(names) == table.width), ways[0])


def _find_header(table: Table, is_header: Callable[[list[str]], bool], numbers: int) -> None:
    """Take off what stands above the first row. A row with a fault stays, to be reported."""
    top = [split(row.text, table.separator) for row in table.rows[:_PREAMBLE]]
    values = [[cells[at] for at in table.numeric if at < len(cells) and cells[at]] for cells in top]
    enough = min(numbers, len(table.numeric))
    sound = (len(cells) >= enough and all(map(is_number, cells)) for cells in values)
    first = next((at for at, is_sound in enumerate(sound) if is_sound), len(top))
    names = [_names(table, row.text) for row in table.rows[:first]]

    def has_number(at: int) -> bool:
        return any(is_number(cell) or _MISTYPED_NUMBER.fullmatch(cell) for cell in values[at])

    fitting = [at for at in range(first) if len(names[at]) >= table.width - 1]
    known = [at for at in range(first) if is_header(names[at])]
    shaped = [
        at
        for at in fitting
        if not has_number(at)
        and len(set(values[at])) >= max(enough, len(table.numeric) - 1)
        and (table.separator not in (SPACES, WORDS) or len(names[at]) <= table.width)
    ]
    counts = [at for at in range(first) if re.fullmatch(r"[0-9]{1,18}", " ".join(top[at]))]
    if headers := known or shaped:
        start = headers[-1] + 1
        start += start in counts and table.rows[start].text.strip().isdigit()
        _set_header(table, names[headers[-1]], top[start:])
    else:
        faulty = (at for at in range(first) if has_number(at) and len(top[at]) <= table.width)
        start = next((at for at in faulty if at not in counts[:1]), first)
    for at in range(start):
        if at in counts:
            table.count = table.rows[at], int(top[at][0])
        elif not headers:
            note(
                f"{table.place(table.rows[at])}: {quoted(table.rows[at].text)} was read as a title"
            )
    del table.rows[:start]


def _set_header(table: Table, names: list[str], rows: list[list[str]]) -> None:
    extra = len(names) - table.width
    if extra == -1 and rows and names[0]:  # perhaps the names or row numbers have no heading
        starts = [cells[0] for cells in rows if cells]
        counted = (list(map(str, range(first, first + len(starts)))) for first in (0, 1))
        if 0 not in table.numeric or starts in counted:
            names = ["", *names]
    elif extra > 0 and table.separator in (SPACES, WORDS) and 0 not in table.numeric:
        names = [" ".join(names[: extra + 1]), *names[extra + 1 :]]
    table.header, table.width = names, len(names)
    table.numeric = [at for at in table.numeric if at < table.width] or [0]


def _find_decimal_mark(table: Table) -> None:
    cells: list[str] = []
    for row in table.rows:
        found = split(row.text, table.separator)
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


def _drop_total(table: Table) -> None:
    """Remove a last row that is called a total and is one."""
    last = split(table.rows[-1].text, table.separator)
    if len(table.rows) > 2 and any(_TOTAL.fullmatch(cell.rstrip(":")) for cell in last):
        cells = table.column(table.numeric[-1])
        *values, total = (parse_number(cell, table.decimal) or 0 for cell in cells)
        if math.isclose(sum(values), total, rel_tol=1e-4):
            note(f"{table.place(table.rows.pop())}: this row of totals was left out")
