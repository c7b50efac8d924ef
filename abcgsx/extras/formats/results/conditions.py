"""Conditions: the columns that part one algorithm's runs on one instance into unlike sets.

A row is one run. So if run numbers or seeds repeat, some column should say what differed.
"""

import shlex
from collections import Counter

from abcgsx.core.errors import InputError
from abcgsx.extras.formats.headings import words
from abcgsx.extras.formats.results.columns import Columns
from abcgsx.extras.formats.results.roles import is_setting

_NEVER = ("measure", "optimum", "length", "run", "seed", "numbered run")
_ONE_STEP = {"cycle", "iter", "iteration", "generation", "epoch", "step"}
_MOST = 0.9  # of the repeats are told apart by a condition; chance tells fewer apart


def condition_columns(
    columns: Columns, instance: list[int], algorithm: list[int], lengths: list[int]
) -> list[int]:
    named = instance + algorithm
    free = [at for at in range(len(columns.headings)) if at not in named + lengths]
    keys = _keys(columns, free, lengths)
    free = [at for at in free if [at] not in keys]
    possible = [at for at in free if _may_be_set(columns, at) and columns.splits(at, named)]

    # With no run numbers to go by, only a heading can tell.
    found = [
        at
        for at in possible
        if (columns.roles[at] == "algorithm" and not columns.is_numeric(at))
        or (not keys and is_setting(columns.headings[at]) and columns.recurs(at))
    ]
    for key in keys:
        while (at := _best_condition(columns, possible, named + found, key)) is not None:
            found.append(at)
    found.sort()
    if found:
        columns.note(
            f"the runs differ in {columns.titled(found)}, so each condition was added to the "
            "algorithm's name as by --algorithm; if that is the instance, use --instance"
        )

    flag = "--algorithm " + "".join(f"{_argument(columns, at)}," for at in algorithm + found)
    doubts = possible + [at for at in free if _is_step(columns, at) and not keys]
    doubts = [at for at in doubts if columns.recurs(at) and columns.splits(at, named + found)]
    run = named + found + [at for key in keys for at in key]
    if keys and columns.count(run) < len(columns.rows):
        _check_repeats(columns, free, named + found, run, flag)
    if doubts:
        columns.note(
            f"runs that differ in {columns.titled(doubts)} were pooled; to keep them apart, use "
            f"--instance, or {flag}{_argument(columns, doubts[0])}"
        )
    return found


def _keys(columns: Columns, free: list[int], lengths: list[int]) -> list[list[int]]:
    """The columns that number the runs, each in a list. Where the headings do, it is empty."""
    if columns.roles[lengths[0]] == "numbered run":
        return [[]]
    keys = [at for at in columns.having("run", "seed") if at in free]
    keys = keys or [at for at in free if words(columns.headings[at]) in (["id"], ["no"], ["nr"])]
    varied = [at for at in keys if columns.count([at]) > 1]  # one seed for all says little
    return [[at] for at in varied or keys]


def _may_be_set(columns: Columns, column: int) -> bool:
    """Whether it could hold a choice, as against something that was measured."""
    heading, role = columns.headings[column], columns.roles[column]
    if is_setting(heading):
        return columns.recurs(column) or role not in _NEVER
    if role in ("result", "statistic"):
        return not columns.is_numeric(column) and columns.recurs(column)
    if role == "work" and (_ONE_STEP & {*words(heading)}) and "max" not in words(heading):
        return False
    return role not in _NEVER and (columns.recurs(column) or role == "algorithm")


def _best_condition(
    columns: Columns, possible: list[int], named: list[int], key: list[int]
) -> int | None:
    """The column that tells most of the repeated runs apart, if any does so as a setting would."""

    def merit(at: int) -> tuple[bool, int, bool]:
        is_choice = is_setting(columns.headings[at]) or not columns.is_numeric(at)
        return is_choice, columns.count([*named, *key, at]), is_setting(columns.headings[at])

    fitting = [at for at in possible if _tells_apart(columns, at, named, key)]
    return max(fitting, key=merit, default=None)


def _tells_apart(columns: Columns, column: int, named: list[int], key: list[int]) -> bool:
    """A setting has a value for each time that a run comes; what was measured has more or fewer."""
    if not columns.splits(column, named + key):
        return False
    if is_setting(columns.headings[column]):
        return True
    size = len(named)
    times = Counter(columns.groups(named + key))
    in_run = Counter(cells[:-1] for cells in set(columns.groups([*named, *key, column])))
    in_set = Counter(cells[:-1] for cells in set(columns.groups([*named, column])))
    repeated = [run for run in times if times[run] > 1 and in_set[run[:size]] > 1]
    if sum(in_run[run] == in_set[run[:size]] for run in repeated) >= _MOST * len(repeated):
        return True
    return not columns.is_numeric(column) and _numbers_each_set(columns, column, named, key)


def _numbers_each_set(columns: Columns, column: int, named: list[int], key: list[int]) -> bool:
    """Whether it leaves no repeats, and sets of several runs, even if these differ in size."""
    leaves_none = columns.count([*named, *key, column]) == len(columns.rows)
    return leaves_none and 2 * columns.count([*named, column]) <= len(columns.rows)


def _check_repeats(
    columns: Columns, free: list[int], named: list[int], run: list[int], flag: str
) -> None:
    """For runs that come again with no condition to explain it."""
    key = run[len(named) :]
    fault = f"the runs in {columns.titled(key)} repeat" if key else "rows repeat"
    for at in free:
        is_log = _is_step(columns, at) and columns.count([*run, at]) == len(columns.rows)
        if key and (is_log or (columns.recurs(at) and _tells_apart(columns, at, named, key))):
            raise InputError(
                f"{columns.source}: {fault}, and differ in {columns.titled([at])}; give each run "
                f"one row with its final length, or if that is a setting, use "
                f"{flag}{_argument(columns, at)}"
            )
    columns.note(
        f"{fault} for one algorithm on one instance, and were pooled as separate runs; if a "
        "column tells them apart, give it to --algorithm or --instance"
    )


def _is_step(columns: Columns, column: int) -> bool:
    """Whether it may count the steps in a log of each run's progress."""
    return "".join(words(columns.headings[column])) in _ONE_STEP


def _argument(columns: Columns, column: int) -> str:
    return shlex.quote(columns.name(column))
