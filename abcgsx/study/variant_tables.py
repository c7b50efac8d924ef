"""Summaries of the runs that `variants` makes."""

import numpy as np
import pandas as pd
from scipy.stats import norm

from abcgsx.study.page import listed
from abcgsx.study.replication import reported
from abcgsx.study.samples import error
from abcgsx.study.sheet import Sheet
from abcgsx.study.workspace import root


def stored(name: str) -> pd.DataFrame:
    path = root() / f"data/runs/{name}.csv"
    return pd.read_csv(path, dtype={"instance": str}, keep_default_na=False, na_values=["", "n/a"])


def _errors(runs: pd.DataFrame) -> pd.core.groupby.SeriesGroupBy:
    """By variant and instance. Without an optimum there is no error."""
    known = runs.dropna(subset="optimum")
    errors = pd.Series(error(known.length, known.optimum), known.index, float)
    return errors.groupby([known.variant, known.instance], sort=False)


def sensitivity_table(runs: pd.DataFrame, margin: float) -> Sheet:
    theirs = reported.figures().query(f"experiment == 1 and algorithm == '{reported.PAPER}'")
    theirs = theirs.set_index("instance").error
    ours = _errors(runs).mean().unstack(sort=False)
    gaps = (ours - theirs)[[name for name in theirs.index if name in ours]]
    distance = gaps.abs().mean(axis=1)
    frame = gaps.add_prefix("Measured minus reported Err: ").assign(
        **{"Mean distance": distance, "Reproduces": distance <= margin}
    )
    caption = (
        "Experiment 1 under other readings, in points of error. A reading reproduces the paper if "
        f"its mean distance from the reported Err is at most {margin}."
    )
    return Sheet(frame.rename_axis("Reading").reset_index(), caption)


def ablation_table(runs: pd.DataFrame, alpha: float, digits: int = 2) -> Sheet:
    """The first variant is the whole method; the others are measured against it."""
    errors = _errors(runs)
    means = errors.mean().unstack(sort=False)
    variance = (errors.var() / errors.count()).unstack(sort=False).mean(axis=1) / means.shape[1]
    mean = means.mean(axis=1)
    change = mean - mean.head(1).sum()
    reach = norm.isf(alpha / 2) * np.sqrt(variance + variance.head(1).sum())
    summary = pd.DataFrame({"Change": change, "Low": change - reach, "High": change + reach})[1:]
    frame = means.assign(Mean=mean).add_prefix("Err (%): ").join(summary)
    caption = (
        "Mean error with one part taken out. Change is against the first row, in points, with a "
        f"{1 - alpha:.0%} normal interval for these instances."
    )
    formats = {column.rpartition(": ")[2]: f".{digits}f" for column in frame}
    return Sheet(frame.rename_axis("Variant").reset_index(), caption, formats)


def ablation_findings(frame: pd.DataFrame) -> list[str]:
    """An ablation table in three sentences."""
    parts = frame[1:].sort_values("Change", ascending=False, kind="stable")
    worse, better = parts.Low > 0, parts.High < 0
    groups = {"Worse than the whole": worse, "Better": better, "No clear change": ~worse & ~better}
    return [
        f"**{title}:** "
        + listed(f"“{row.Variant}” ({row.Change:+.2g})" for row in parts[chosen].itertuples())
        + "."
        for title, chosen in groups.items()
    ]
