"""`compare`: algorithms side by side, with the study's own tables and tests."""

import os
from collections import Counter
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from abcgsx.core.errors import InputError
from abcgsx.core.files import bundled
from abcgsx.core.files.output import check_output, save_figure
from abcgsx.study.campaign.runs import Runs, read_runs
from abcgsx.study.figures.distributions import plot_distributions
from abcgsx.study.samples import Samples
from abcgsx.study.sheet import Sheet
from abcgsx.study.tables import friedman_tables, rank_sum_table, results_table, signed_rank_table


@dataclass(frozen=True, repr=False)
class Comparison:
    """Tables, each with a `frame` and `to_csv`, `to_markdown` and `to_latex`.

    Friedman's two are None unless there are three algorithms or more.
    """

    table: Sheet
    rank_sum: Sheet
    signed_rank: Sheet
    flags: list[str]
    _algorithms: list[Samples]
    friedman: Sheet | None
    friedman_pairs: Sheet | None

    @property
    def _sheets(self) -> dict[str, Sheet]:
        return {name: sheet for name, sheet in vars(self).items() if isinstance(sheet, Sheet)}

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the distribution of each algorithm's lengths on each instance."""
        return plot_distributions(self._algorithms, ax)

    def __repr__(self) -> str:
        return "\n".join(sheet.to_markdown() for sheet in self._sheets.values())

    _repr_markdown_ = __repr__

    def _repr_html_(self) -> str:
        return "".join(sheet._repr_html_() for sheet in self._sheets.values())


def compare(
    *sources: Runs | str | os.PathLike,
    out: str | os.PathLike | None = None,
    length: str | None = None,
) -> Comparison:
    """Compare two or more sets of runs.

    Parameters
    ----------
    *sources
        What `run` returned, run folders, tables of other programs' lengths, or the study's own
        runs by name, such as "experiment2". One table will do, if it holds several algorithms.
    out
        A folder for the tables, as CSV, Markdown and LaTeX, and for the plot.
    length
        The column of lengths, for a table that leaves a doubt.
    """
    for source in sources:
        if not isinstance(source, Runs | str | os.PathLike):
            raise InputError(f"compare takes runs or their paths, not a {type(source).__name__}")
    found = [s if isinstance(s, Runs) else _find(os.fspath(s)) for s in sources]
    read = [(source, samples) for source in found for samples in _read(source, length)]
    if len(algorithms := [samples for _, samples in read]) < 2:
        held = f"; {sources[0]} holds only one" if found and isinstance(found[0], Path) else ""
        raise InputError(f"compare needs two or more sets of runs{held}")
    _tell_apart(read)
    _align(algorithms)

    flags = [
        f"{samples.name} has a tour of {samples.lengths[key].min():.10g} on {key}, below the "
        f"optimum of {optimum}; it was probably measured with another rounding"
        for samples in algorithms
        for key, optimum in samples.optima.items()
        if samples.lengths[key].min() < optimum
    ]
    caption = "Tour lengths. Err is the average's excess over the optimum."
    caption += "".join(f" Warning: {flag}." for flag in flags)
    tests = rank_sum_table(algorithms), signed_rank_table(algorithms)
    across = friedman_tables(algorithms) if len(algorithms) > 2 else (None, None)
    comparison = Comparison(results_table(algorithms, caption), *tests, flags, algorithms, *across)
    if out is not None:
        _save(comparison, Path(out), [path for path in found if isinstance(path, Path)])
    return comparison


def _find(source: str) -> Path:
    for path in (Path(source), Path("data/runs", source), bundled.FOLDER.parent / "runs" / source):
        if os.path.exists(path):  # noqa: PTH110 (this one never raises)
            return path
    raise InputError(
        f"{source}: no such file or run folder; the study's own are in data/runs of a checkout"
    )


def _read(source: Runs | Path, length: str | None) -> list[Samples]:
    if isinstance(source, Path) and not source.is_dir():
        from abcgsx.extras.formats.results import read_results

        frame = pd.DataFrame(read_results(source, length)).fillna({"algorithm": source.stem})
        optima = frame.groupby("instance").optimum.first().dropna()
        return [
            Samples(
                name,
                {key: x.to_numpy() for key, x in runs.groupby("instance", sort=False).length},
                {key: int(x) if x == int(x) else x for key, x in optima.items()},
            )
            for name, runs in frame.groupby("algorithm", sort=False)
        ]
    runs = source if isinstance(source, Runs) else read_runs(source)
    return [Samples.of(runs._folder, runs.name)]


def _tell_apart(read: list[tuple[Runs | Path, Samples]]) -> None:
    """Namesakes get their paths, or failing that their numbers."""
    names = Counter(samples.name for _, samples in read)
    for source, samples in read:
        if names[samples.name] > 1 and isinstance(source, Path):
            plain = samples.name in (source.stem, source.resolve().name)
            samples.name = str(source) if plain else f"{samples.name} ({source})"
    names = Counter(samples.name for _, samples in read)
    for at, (_, samples) in enumerate(read, 1):
        samples.name += f" ({at})" * (names[samples.name] > 1)


def _align(algorithms: list[Samples]) -> None:
    """Give each instance one spelling and one optimum, and see that it is the same everywhere."""
    spellings: dict[str, str] = {}
    checksums: dict[str, str] = {}
    optima: dict[str, int | None] = {}
    stated: dict[str, int] = {}  # by a table, which counts only where we know no optimum
    for samples in (samples for samples in algorithms if samples.checksums):
        for key, checksum in samples.checksums.items():
            spellings[key.casefold()], optima[key] = key, samples.optima.get(key)
            if checksums.setdefault(key, checksum) != checksum:
                raise InputError(f"{samples.name}: its {key} has other distances than the others'")
    files = dict(spellings)  # a table may call a folder's instance by its file
    for samples in (samples for samples in algorithms if not samples.checksums):
        merged: dict[str, list[float]] = {}
        for key, lengths in samples.lengths.items():
            stem = Path(key).stem if Path(key).suffix[1:].isalpha() else Path(key).name
            spelling = key if key in checksums else files.get(stem.casefold())
            spelling = spelling or spellings.setdefault(key.casefold(), key)
            merged.setdefault(spelling, []).extend(lengths)
            if key in samples.optima:
                stated.setdefault(spelling, samples.optima[key])
        samples.lengths = {key: np.array(lengths) for key, lengths in merged.items()}
    known = bundled.optima() | optima
    for samples in algorithms:
        samples.optima = {k: x for k in samples.lengths if (x := known.get(k) or stated.get(k))}
    if not any(a.lengths.keys() & b.lengths for a, b in combinations(algorithms, 2)):
        held = (f"{s.name} has {', '.join(list(s.lengths)[:5]) or 'no runs'}" for s in algorithms)
        raise InputError(f"no instance is in two of the sets of runs: {'; '.join(held)}")


def _save(comparison: Comparison, out: Path, inputs: list[Path]) -> None:
    sheets = comparison._sheets
    files = [out / f"{name}.{suffix}" for name in sheets for suffix in ("csv", "md", "tex")]
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{out}: cannot make this folder: {error.strerror}") from None
    for path in [*files, out / "distribution.png"]:
        check_output(path, inputs=inputs)
    for name, sheet in sheets.items():
        sheet.save(out / name)
    width = 2 + 0.45 * len(comparison._algorithms) * len(comparison.table.frame)
    figure = Figure(figsize=(min(max(width, 6), 30), 4.5), layout="constrained")
    comparison.plot(figure.subplots())
    save_figure(figure, out / "distribution.png")
