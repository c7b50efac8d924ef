"""The claims of the paper's results section, checked against its tables and against our runs."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from abcgsx.study.campaign.folder import Folder
from abcgsx.study.replication import reported
from abcgsx.study.replication.experiments import Experiments, paired, reported_for
from abcgsx.study.samples import error
from abcgsx.study.sheet import Printed, Sheet

# As the paper's text states them, in percent.
MEAN_ERROR, LARGEST_ERROR = 0.8, 2.0
IMPROVEMENTS = {"PSO": 2.54, "C3DPSO": 0.84, "ACO-PSO": 1.87, "BCO": 2.87}
SAVINGS = {"ACO-PSO": 16, "BCO": 96}
TOURS_PER_CITY = {"ACO-PSO": 2, "BCO": 1}  # their populations
BEES = 100  # employed and onlookers, in experiment 2
_ROW = ["experiment", "instance"]


class Finding(NamedTuple):
    claim: str
    reading: str
    value: str
    outcome: str


def measured_rows(experiments: Experiments) -> pd.DataFrame:
    """Our runs in the shape of the paper's ABC-GSX column."""
    rows = [
        (row.experiment, row.instance, row.optimal, ours.min(), ours.mean(), row.error)
        for row, ours in paired(experiments, reported.PAPER)
    ]
    frame = pd.DataFrame(rows, columns=[*_ROW, "optimal", "best", "average", "reported_error"])
    return frame.assign(error=error(frame.average, frame.optimal))


def claims_table(experiments: Experiments, margin: float) -> Sheet:
    """Each claim under each reading. The first reading of a claim is the plainest."""
    # The paper cuts its figures off at two decimals; ours may be as far off as any other error.
    theirs = _findings(reported.figures().query(f"algorithm == '{reported.PAPER}'"), 0.01)
    ours = {found[:2]: found[2:] for found in _findings(measured_rows(experiments), margin)}
    rows = [(*found, *ours.get(found[:2], (None, None))) for found in theirs]
    sides = [
        f"From {side}: {what}"
        for side in ("its tables", "our runs")
        for what in ("Value", "Outcome")
    ]
    caption = (
        "The paper's claims, under each fair reading. An improvement agrees with our runs if it "
        f"is within {margin} points of the claimed one."
    )
    return Sheet(pd.DataFrame(rows, columns=["Claim", "Reading", *sides]), caption)


def _findings(rows: pd.DataFrame, tolerance: float) -> Iterator[Finding]:
    def holds(true: bool) -> str:
        return "holds" if true else "does not hold"

    parts = {"all rows": rows} | {f"experiment {k}": part for k, part in rows.groupby("experiment")}
    for reading, part in parts.items():
        if len(part):
            mean, claim = part.error.mean(), f"Average error under {MEAN_ERROR}%"
            yield Finding(claim, reading, f"{mean:.3f}%", holds(mean < MEAN_ERROR))

    others = rows[rows.instance != "lin318"].set_index("instance")
    for reading, errors in {
        "each row's Err": others.error,
        "experiment 2 alone": others.error[others.experiment == 2],
        "both experiments averaged": others.error.groupby("instance").mean(),
        "each row's Best": error(others.best, others.optimal),
    }.items():
        if len(errors):
            claim = f"No error over {LARGEST_ERROR:g}% but on lin318"
            worst = f"{errors.max():.2f}% ({errors.idxmax()})"
            yield Finding(claim, reading, worst, holds(errors.max() <= LARGEST_ERROR))

    rivals = reported.figures().query(f"algorithm != '{reported.PAPER}'")
    pairs = rows[[*_ROW, "best", "average"]].merge(rivals, on=_ROW, suffixes=("", "_rival"))
    for rival, part in pairs.groupby("algorithm", sort=False):
        claimed, gain = IMPROVEMENTS[rival], 100 * (1 - part.average / part.average_rival).mean()
        outcome = "agrees" if abs(gain - claimed) < tolerance else "does not agree"
        claim = f"{claimed}% better than {rival}"
        yield Finding(claim, "mean of (rival − ours) / rival", f"{gain:.3f}%", outcome)

    found = (rows.best == rows.optimal).groupby(rows.instance).any()
    for reading, hits in {"by instance": found, "by row": rows.best == rows.optimal}.items():
        value = f"{hits.sum()} of {len(hits)}"
        yield Finding("Optimum found on most instances", reading, value, holds(hits.mean() > 0.5))

    for column in ("best", "average"):
        worse = pairs[pairs[column] > pairs[f"{column}_rival"]]
        where = ", ".join(f"{row.algorithm} on {row.instance}" for row in worse.itertuples())
        value = f"worse in {len(worse)} of {len(pairs)}" + f" ({where})" * bool(where)
        yield Finding("Never worse than a rival", column.title(), value, holds(worse.empty))


def savings_table(folder: Folder) -> Sheet:
    """The claimed savings in iterations, under every formula that we could think of."""
    budgets = reported.iterations()
    last = {
        name: float(np.median([run.improvements[-1][0] for run in folder.runs_of(name)]))
        for name in reported_for(folder, 2).instance
    }
    rows = []
    for rival, claimed in SAVINGS.items():
        theirs = budgets[rival].dropna()
        own = budgets[reported.PAPER][theirs.index]
        each = 100 * (1 - own / theirs)
        readings = {
            "mean of (rival − ours) / rival": each.mean(),
            "median of the same": each.median(),
            "saving on the totals": 100 * (1 - own.sum() / theirs.sum()),
            "mean of (rival − ours) / ours": 100 * (theirs / own - 1).mean(),
            "savings summed, over all eight rows": each.sum() / len(budgets),
            "savings summed, over BCO's six rows": each.sum() / budgets.BCO.count(),
        }
        for reading, value in readings.items():
            rows.append((rival, claimed, "Table I", reading, value, round(value) == claimed))
        if shared := [name for name in theirs.index if name in last]:
            used = 100 * np.mean([1 - last[name] / theirs[name] for name in shared])
            reading = "mean saving, had each run stopped at our median last improvement"
            rows.append((rival, claimed, "our runs", reading, used, None))
    columns = ["Rival", "Claimed (%)", "From", "Reading", "Saving (%)", "Rounds to the claim"]
    return Sheet(pd.DataFrame(rows, columns=columns, dtype=object), "Fewer iterations.")


def arithmetic_table() -> Sheet:
    """Does each Err follow from its Average, and could the Average have come from a rounded Err?"""
    frame = reported.figures()
    last_digit = 100 * 0.01 / frame.optimal  # what the Average's last digit does to Err
    rebuilt = frame.optimal * (1 + frame.error.round(2) / 100)
    table = frame[[*_ROW, "algorithm", "average"]].assign(
        printed_err=[Printed(text) for text in reported.as_printed().err[frame.index]],
        recomputed_err=frame.error,
        consistent=(frame.error - frame.err).abs() <= last_digit + 0.0001,
        round_percentage=((frame.average - rebuilt).abs() < 0.01 - 1e-9) & (frame.error > 0),
        by_chance=(200 / frame.optimal).clip(upper=1),
    )
    caption = (
        "The reported Err against the one that follows from the reported Average. "
        "round_percentage: the Average is, to its last digit, the optimum plus a percentage with "
        "two decimals; by_chance is how often any number would be."
    )
    return Sheet(table, caption, {"recomputed_err": ".4f", "by_chance": ".3f"})


def work_table(cities: dict[str, int]) -> Sheet:
    """Population × iterations in experiment 2."""
    budgets, rows = reported.iterations(), []
    for rival, per_city in TOURS_PER_CITY.items():
        for name, iterations in budgets[rival].dropna().items():
            theirs = per_city * cities[name] * int(iterations)
            own = BEES * int(budgets[reported.PAPER][name])
            rows.append((rival, name, theirs, own, theirs / own))
    columns = ["Rival", "Problem", "Tours built: Rival", "Tours built: ABC-GSX", "Ratio"]
    caption = "Tours built in a run of experiment 2, from the reported populations and iterations."
    return Sheet(pd.DataFrame(rows, columns=columns), caption, {"Ratio": ".1f"})
