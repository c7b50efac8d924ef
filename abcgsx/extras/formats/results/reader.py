"""Tour lengths that another program wrote: a row for each run, or a column for each algorithm."""

import re
from pathlib import Path
from statistics import median
from typing import NamedTuple

from abcgsx.core.errors import InputError, note, quoted
from abcgsx.core.files import bundled
from abcgsx.core.files.numbers import is_number, parse_number
from abcgsx.core.files.output import from_csv_text
from abcgsx.core.files.text import Line, open_file
from abcgsx.extras.formats.headings import first_fit, words
from abcgsx.extras.formats.layout import read_table
from abcgsx.extras.formats.table import Table
from abcgsx.extras.formats.workbooks import read_sheets

# A column has the first role that one of the words of its heading fits.
_ROLES = {
    "measure": r"\w*time|times|timestamp|seconds?|secs?|m?s|millis\w*|minutes|elapsed|duration|cpu"
    r"|seeds?|gap|err|error|dev|deviation|std|stdev|sd|excess|ratio|percent|pct|rpd|size"
    r"|cycles?|iter|iters|iterations?|generations?|epochs?|steps?|evals|evaluations"
    r"|tempo|tiempo|temps|zeit|laufzeit|czas|waktu|время|.*时间.*",
    "optimum": r"opt|optimum|optimal|optima|bks|known|bound|lb|reference|target"
    r"|otim[oa]|optim[oae]l?e?|ottimo|оптимум|.*最优.*",
    "length": r"(tour|path|route|best)?(length|len|cost|distance|dist)s?"
    r"|custo|costo|coste|cout|kosten|koszt|distan[cz]i?a|distanz|longueur|lange|jarak|длина",
    "algorithm": r"algorithms?|algo?|methods?|solvers?|(meta)?heuristics?|approach|variant|preset"
    r"|algori?y?th?m(o|e|us|a)?|metodo|methode|алгоритм|算法",
    "instance": r"instances?|problems?|instan[cz]i?a|instanz|problem[ae]",
    "count": r"runs?|trials?|rep|repeat|repetition|replicate|id|index|no|nr|unnamed"
    r"|n|memory|dim|dimension|cities|nodes|vertices|population",
    "result": r"objective|obj|results?|value|found|score|fitness|solution|tour",
    "statistic": r"best|worst|mean|average|avg|median|min|max|initial|start|final|before|after",
    "name": r"name|file|filename|dataset|benchmark|tsp|case|graph|map",
}
_K_OPT = re.compile(r"(\d|\b(two|three|or|k))[-_ ]?opt", re.I)  # an algorithm, not an optimum
_NUMBERED = re.compile(r"(algorithm|algo?|method|solver|variant)[-_ ]*(id|no|nr|#)?", re.I)
_NUMBERED_RUN = re.compile(r"(run|trial|rep|seed)[-_ #]*\d+", re.I)
_SUFFIX = re.compile(r"\.(a?tsp|txt|csv|dat|json|xlsx|xml)(\.gz)?$", re.I)
_SUMMARY = re.compile(r"(average|avg|mean|median|total|sum)[.:]?", re.I)  # a row of no instance
_NO_RUN = ("", "-", "n/a", "na", "nan")  # in a wide table, where an algorithm has fewer runs
_ALIKE = 10  # two algorithms' lengths are within this factor of each other


class Outcome(NamedTuple):
    """One run."""

    algorithm: str | None  # None if the file does not say
    instance: str
    length: float
    optimum: float | None = None


def read_results(path: Path, length: str | None = None) -> list[Outcome]:
    """The runs in a table. `length` names the column of lengths, or several with commas."""
    table = _read_table(path)
    table.check_count(len(table.rows), "runs")
    roles = [_role(heading) for heading in table.headings]
    instance = _instance_column(table, roles)
    text = [at for at in range(table.width) if at not in table.numeric and at != instance]
    algorithm = next((at for at in text if roles[at] == "algorithm"), None)
    if algorithm is None:  # algorithms may go by numbers, under a heading that says no more
        headed = (at for at, title in enumerate(table.headings) if _NUMBERED.fullmatch(title))
        algorithm = next(headed, None)
    if algorithm is None:
        algorithm = _unnamed_algorithm_column(table, roles, text)
    lengths = _chosen(table, length) or _length_columns(table, roles, instance, algorithm is None)
    optima = [at for at in range(table.width) if roles[at] == "optimum" and at not in lengths]
    optima = [at for at in optima if not {"bound", "lb", "target"} & {*words(table.headings[at])}]
    wide = _algorithm_names(table, lengths) if len(lengths) > 1 else {}

    outcomes = []
    for row in table.rows:
        cells = table.cells(row)
        name = _instance_name(_text(table, row, cells[instance], "instance"))
        if _SUMMARY.fullmatch(name):
            note(f"{table.place(row)}: the row {quoted(name)} was left out")
            continue
        who = None if algorithm is None else _text(table, row, cells[algorithm], "algorithm")
        optimum = parse_number(cells[optima[0]], table.decimal) if optima else None
        optimum = optimum if optimum and 0 < optimum <= 1e305 else None
        for at in lengths:
            if not (wide and cells[at].lower() in _NO_RUN):
                label = " ".join(filter(None, [who, wide.get(at)])) or None
                outcomes.append(Outcome(label, name, _length(table, row, at, cells[at]), optimum))
    return outcomes


def _read_table(path: Path) -> Table:
    with open_file(path) as file:
        if not file.is_workbook:
            lines, unit = file.lines(), "line"
        else:
            sheets = read_sheets(file, None)
            headed = [name for name in sheets if any(map(_heads_sheet, sheets[name][:20]))]
            name = next(iter(headed or sheets), "")
            if len(sheets) > 1:
                note(f"{path}: only the sheet {quoted(name)} was read")
            lines, unit = iter(sheets.get(name, [])), "row"
        return read_table(
            str(path),
            lines,
            is_header=_is_header,
            numbers=1,
            most_rows=10**6,
            what="runs",
            unit=unit,
        )


def _heads_sheet(line: Line) -> bool:
    return _is_header(line.text.split("\t"))


def _role(heading: str) -> str | None:
    if _NUMBERED_RUN.fullmatch(heading):
        return "run"
    if heading == "#" or "%" in heading:
        return "measure"
    return first_fit(_ROLES, _K_OPT.sub("", heading.replace("_", " ")))


def _is_header(cells: list[str]) -> bool:
    roles = [_role(cell) for cell in cells[:100]]
    named = len(set(roles) - {None}) > 1 or "instance" in roles
    return len(cells) > 1 and named and bool({"instance", "name"} & set(roles))


def _instance_column(table: Table, roles: list[str | None]) -> int:
    text = [at for at in range(table.width) if at not in table.numeric and table.sample[at]]
    known = [
        at for at in text if any(bundled.bundled_name(_instance_name(c)) for c in table.sample[at])
    ]
    for columns in (
        [at for at in text if roles[at] == "instance"],
        [at for at in table.numeric if roles[at] == "instance"],
        known,
        [at for at in range(table.width) if roles[at] == "name"],
        [at for at in text if roles[at] != "algorithm"],
    ):
        if len(columns) == 1:
            return columns[0]
    raise InputError(
        f'{table.source}: cannot tell which column holds the instance; head it "instance" '
        "in a first line"
    )


def _unnamed_algorithm_column(table: Table, roles: list[str | None], text: list[int]) -> int | None:
    """The one column of a few names that come again and again, so that none are pooled."""
    columns = [
        at
        for at in text
        if roles[at] in (None, "name")
        and 1 < len(names := set(table.column(at))) <= len(table.rows) / 2
        and all(name and not is_number(name) for name in names)
    ]
    if len(columns) > 1:
        raise InputError(
            f"{table.source}: the algorithm could be in any of the columns "
            f'{table.titles(columns)}; head one "algorithm"'
        )
    for at in columns:
        note(f"{table.source}: column {table.title(at)} was read as the algorithm")
    return next(iter(columns), None)


def _chosen(table: Table, length: str | None) -> list[int]:
    """The option applies to every file of a comparison, so one that leaves no doubt may lack it."""
    if length is None:
        return []
    try:
        return [
            table.find(name)
            for name in ([length] if length in table.headings else length.split(","))
        ]
    except InputError:
        if len(table.numeric) == 1 or {"length", "best_cycle"} <= set(table.headings):
            return []
        raise


def _length_columns(table: Table, roles: list[str | None], instance: int, wide: bool) -> list[int]:
    """The column of lengths, or in a `wide` table perhaps several."""
    filled = [at for at in range(table.width) if at != instance and _has_numbers(table, at)]
    by_role = {role: [at for at in filled if roles[at] == role] for role in [*_ROLES, "run", None]}
    unknown = sorted(by_role[None] + by_role["algorithm"])
    if table.header:
        unknown = [at for at in unknown if table.header[at]]  # not a DataFrame's index
    exact = [at for at in range(table.width) if _is_plain_length(table.headings[at])]
    columns = exact or by_role["length"] or by_role["result"] + by_role["run"]
    columns = columns or sorted(by_role["statistic"] + unknown)
    others = [at for at in unknown if at not in columns]
    if wide and not exact and len(others) > 1 and _are_alike(table, columns + others):
        note(f"{table.source}: columns {table.titles(others)} were left out; --length adds them")
    if len(columns) == 1 or (columns and columns == by_role["run"]):
        return columns
    names = list(_algorithm_names(table, columns).values())
    if wide and columns and _name_algorithms(names) and _are_alike(table, columns):
        return columns
    seen = f" among {table.titles(columns or filled)}" if filled else ""
    raise InputError(
        f"{table.source}: cannot tell which column holds the length{seen}; name it with --length"
    )


def _name_algorithms(names: list[str]) -> bool:
    """Beside two plain names, "Best insertion" is an algorithm too, though "best" is none."""
    rest = [name for name in names if not name or _role(name) not in (None, "algorithm")]
    own_word = all(None in map(_role, words(name)) for name in rest)
    return not rest or (own_word and len(names) - len(rest) > 1)


def _is_plain_length(heading: str) -> bool:
    return "".join(words(heading)) in ("length", "tourlength")


def _has_numbers(table: Table, column: int) -> bool:
    cells = [cell for cell in table.sample[column] if cell.lower() not in _NO_RUN]
    cells = cells or [cell for cell in table.column(column) if cell.lower() not in _NO_RUN]
    return column in table.numeric or 2 * sum(map(is_number, cells)) >= len(cells) > 0


def _algorithm_names(table: Table, columns: list[int]) -> dict[int, str]:
    """What the headings have beside a word for length: "SA" of "SA length"."""
    start = r"(?-i:(?<![A-Za-z])|(?<=[a-z])(?=[A-Z]))"
    word = rf"{start}((best|tour)[-_ ])?({_ROLES['length']}|{_ROLES['result']})(?![a-z])"
    return {
        at: from_csv_text(re.sub(word, "", heading, flags=re.I).strip(" _-.:()") or heading)
        if not _NUMBERED_RUN.fullmatch(heading := table.headings[at])
        else ""
        for at in columns
    }


def _are_alike(table: Table, columns: list[int]) -> bool:
    ratios = []
    for row in table.rows[:200]:
        cells = table.cells(row)
        values = [value for at in columns if (value := parse_number(cells[at], table.decimal))]
        ratios.append(max(values) / min(values) if values else 1)
    return 1 <= median(ratios) <= _ALIKE


def _text(table: Table, row: Line, cell: str, what: str) -> str:
    if not cell:
        raise InputError(f"{table.place(row)}: the {what}'s name is missing")
    return from_csv_text(cell)


def _instance_name(cell: str) -> str:
    """Without the folder and the extension, if it is a file's name."""
    stem = _SUFFIX.sub("", name := re.split(r"[/\\]", cell)[-1])
    return bundled.bundled_name(stem) or (stem if stem and stem != name else cell)


def _length(table: Table, row: Line, column: int, cell: str) -> float:
    if not 0 <= (length := table.number(row, column, cell)) <= 1e305:
        raise InputError(f"{table.place(row)}: {length:g} cannot be the length of a tour")
    return length
