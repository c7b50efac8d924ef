"""Error against time, for the tuned preset and other solvers."""

import pandas as pd
from matplotlib.ticker import StrMethodFormatter

from abcgsx.study.figures import style
from abcgsx.study.race import timed

_MARKS = {"tuned": "o", "fast-tsp": "s", "OR-Tools": "^"}


def plot_race(runs: pd.DataFrame) -> None:
    groups, colours = runs.groupby("instance", sort=False), style.PEERS | {"tuned": style.TUNED}
    axes = style.panels(len(groups), 5, (2.5, 2.6))
    for ax, (name, rows) in zip(axes, groups, strict=True):
        for solver, part in timed(rows).dropna().groupby("solver", sort=False):
            means = part.groupby("limit")[["seconds", "error"]].mean()
            ours = solver == "tuned"
            line = {"color": colours[solver], "marker": _MARKS[solver], "zorder": 2 + ours}
            ax.plot(means.seconds, means.error, label=solver, markersize=7 - 3 * ours, **line)
        lkh = rows[rows.solver == "LKH"]
        ax.plot(
            lkh.seconds, lkh.error, "*", color=colours["LKH"], markersize=12, label="LKH, one run"
        )
        ax.set(title=name, xscale="log", xlabel="seconds taken", ylabel="mean error (%)")
        ax.xaxis.set_major_formatter(StrMethodFormatter(style.PLAIN))
        style.error_scale(ax, linear_up_to=0.01)
        ax.set_ylim(-0.003, 60)
    style.shared_legend(axes, columns=4)
