"""The contest's stored runs, and how their figure is dressed."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from abcgsx.study.workspace import root
from support import style

_RIVALS = {name: look for name, look in style.REPORTED.items() if name != "ABC-GSX"}
_COLOURS = {name: look[0] for name, look in _RIVALS.items()} | style.BASELINES
_MARKERS = {name: look[1] for name, look in _RIVALS.items()} | {"ILS": "X", "MMAS": "d"}
LINES: dict[str, Any] = {  # for seaborn
    "hue": "algorithm",
    "style": "algorithm",
    "palette": {"ABC-GSX": style.OURS} | _COLOURS,
    "markers": {"ABC-GSX": "o"} | _MARKERS,
    "dashes": False,
    "markersize": 4.5,
    "markeredgewidth": 0.3,
    "err_kws": {"alpha": 0.09, "linewidth": 0},
}
_TITLES = ("with the paper's 2-opt (one sweep)", "with the fast 2-opt")
_LABELS = {name: f"{name} (reconstruction)" for name in _RIVALS}
_LABELS |= {"ILS": "iterated local search (ILS)", "MMAS": "MAX-MIN Ant System (MMAS)"}


def read(path: str) -> pd.DataFrame:
    """Runs in `data/PATH.csv`, with their error over the optimum or else the reference tour."""
    optima = pd.read_csv(root() / "data/tsplib/optima.csv", index_col="instance").optimum
    references = pd.read_csv(root() / "data/fresh/tours.csv", index_col="instance").length
    runs = pd.read_csv(root() / f"data/{path}.csv")
    best = runs.instance.map(pd.concat([optima, references]))
    return runs.assign(err=100 * (runs.length / best - 1), fresh=~runs.instance.isin(optima.index))


def dress(axes: list[Axes], times: list[float], lowest: float) -> None:
    """Two panels on one scale, the sweep's and the fast 2-opt's, with one legend."""
    highest = max(ax.dataLim.ymax for ax in axes)
    for ax, title in zip(axes, _TITLES, strict=True):
        style.log_x(ax, "time (1 = one run of ABC-GSX as published)")
        ax.set(title=title, yscale="log", ylabel="mean error (%)")
        ax.set_yticks([0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30])
        ax.yaxis.set_major_formatter(style.PLAIN)
        ax.set(xticks=times, ylim=(lowest, 1.1 * highest))
        ax.minorticks_off()
        ax.grid(axis="y", color="0.9")
        ax.set_axisbelow(True)
        ax.axvline(1, color="0.8", linewidth=0.8, zorder=0)
        for line in ax.get_lines():
            if line.get_color() == style.OURS:
                line.set_zorder(3)
            line.set_label(_LABELS.get(str(line.get_label()), line.get_label()))
    axes[1].set_ylabel("")
    style.shared_legend(axes)
