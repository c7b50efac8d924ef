"""The race with other solvers, from the measurements that `make benchmark` stored."""

import json

import numpy as np
import pandas as pd

from abcgsx.study.samples import error
from abcgsx.study.sheet import Sheet
from abcgsx.study.workspace import root

HALF = "half of LKH's time"


def stored_race() -> pd.DataFrame:
    runs = pd.read_csv(root() / "data/benchmark/peers.csv", dtype={"limit": str})
    return runs.assign(error=error(runs.length, runs.optimum))


def machine() -> str:
    facts = json.loads((root() / "data/benchmark/peers.json").read_text())
    versions = ", ".join(f"{name} {version}" for name, version in facts["versions"].items())
    return f"Measured on {facts['processor']} ({facts['system']}), with {versions}."


def timed(runs: pd.DataFrame) -> pd.DataFrame:
    """The runs that had a fixed time limit."""
    runs = runs[~runs.limit.isin(["none", HALF])]
    return runs.assign(limit=runs.limit.astype(float))


def limits_table(runs: pd.DataFrame) -> Sheet:
    groups = timed(runs).groupby(["instance", "limit", "solver"], sort=False)
    means = groups.error.agg(lambda errors: np.mean(errors.to_numpy())).unstack([1, 2], sort=False)
    means.loc["mean"] = means.mean(skipna=False)
    means.columns = [f"{limit:g} s: {solver}" for limit, solver in means.columns]
    caption = "Mean error in percent at equal time limits. n/a: a run found no tour in time."
    formats = dict.fromkeys(runs.solver, ".3f")
    return Sheet(means.reset_index(), caption, formats)


def lkh_table(runs: pd.DataFrame) -> Sheet:
    theirs = runs[runs.solver == "LKH"].set_index("instance")
    ours = runs[runs.limit == HALF]
    by_instance = ours.groupby("instance", sort=False)
    as_good = (ours.length <= ours.instance.map(theirs.length)).groupby(ours.instance, sort=False)
    frame = pd.DataFrame(
        {
            "LKH: Seconds": theirs.seconds,
            "LKH: Err (%)": theirs.error,
            "tuned: Seconds": by_instance.seconds.mean(),
            "tuned: Err (%)": by_instance.error.mean(),
            "tuned: Runs as good": as_good.sum().astype(str) + " of " + as_good.size().astype(str),
        }
    )
    caption = (
        "One run of LKH, and the means of tuned runs that stop at half its time or the optimum."
    )
    return Sheet(frame.reset_index(), caption, {"Err (%)": ".4f"})
