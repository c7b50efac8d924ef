"""Figures with a row for each comparison: the forest plot, the readings and the ablations."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import StrMethodFormatter

from abcgsx.formats.output import plot_text
from abcgsx.study.figures import style

_GAP = "measured minus reported mean error (percentage points)"


def _rows(names: list[str], remarks: list[str], heading: str, width: float = 8.5) -> Axes:
    """Axes with a row for each name, from the top down, and a remark at its right."""
    (ax,) = style.panels(1, 1, (width, 0.29 * len(names) + 0.6))
    ax.set_yticks(range(len(names)), map(plot_text, names))
    ax.set_ylim(len(names) - 0.4, -0.6)
    right = ax.secondary_yaxis("right")
    right.set_yticks(range(len(names)), remarks)
    right.spines["right"].set_visible(False)
    for side in (ax, right):
        side.tick_params(axis="y", length=0)
    ax.annotate(heading, (1, 1), (4, 4), "axes fraction", "offset points", style="italic")
    ax.axvline(0, color="0.3", linewidth=0.8)
    return ax


def plot_forest(frame: pd.DataFrame, margin: float, alpha: float) -> None:
    names = [f"{row.instance}, exp. {row.experiment}" for row in frame.itertuples()]
    ax, y = _rows(names, list(frame.verdict), "", width=9), np.arange(len(frame))
    ax.axvspan(-margin, margin, color="0.92", zorder=0, label=f"margin, ±{margin}")
    ax.hlines(y, frame.low, frame.high, style.OURS, lw=1.2, label=f"{1 - alpha:.0%} interval")
    label = f"{1 - 2 * alpha:.0%} interval"
    ax.hlines(y, frame.inner_low, frame.inner_high, style.OURS, lw=3.5, label=label)
    ax.plot(frame.difference, y, "o", color=style.OURS, markeredgecolor="white", markersize=7)
    reach = 1.1 * np.nanmax([margin, *frame[["low", "high", "difference"]].abs().to_numpy().flat])
    ax.set(xlim=(-reach, reach), xlabel=_GAP)
    ax.set_title("← our tours are shorter", loc="left")
    ax.set_title("the paper's are shorter →", loc="right")
    style.shared_legend([ax])


def plot_readings(frame: pd.DataFrame, margin: float, ours: str) -> None:
    remarks = [
        f"{distance:.2f}: {'reproduces' if fits else 'does not'}"
        for distance, fits in zip(frame["Mean distance"], frame.Reproduces, strict=True)
    ]
    names = [name + " (our reading)" * (name == ours) for name in frame.Reading]
    ax = _rows(names, remarks, "mean distance", width=10)
    ax.axvspan(-margin, margin, color="0.92", zorder=0, label=f"margin, ±{margin}")
    colours = np.where(frame.Reproduces, style.OURS, "0.55")
    for (column, gaps), marker in zip(frame.filter(like=": ").items(), "os^vDP", strict=False):
        ax.scatter(gaps, range(len(frame)), 28, colours, marker=marker, zorder=3)
        ax.plot([], [], marker, color="0.3", label=column.rpartition(": ")[2])
    ax.set_xscale("symlog", linthresh=1, linscale=1.2)
    ax.xaxis.set_major_formatter(StrMethodFormatter(style.PLAIN))
    ax.set_xlabel(f"{_GAP}; logarithmic beyond ±1")
    style.shared_legend([ax], columns=7)


def plot_ablation(frame: pd.DataFrame, colour: str, linear_up_to: float) -> None:
    means = [f"{mean:#.3g}%" for mean in frame["Err (%): Mean"]]
    ax = _rows(list(frame.Variant), means, "mean error")
    y = np.arange(len(frame))
    ax.hlines(y, frame.Low, frame.High, colour)
    ax.plot(frame.Change.fillna(0), y, "o", color=colour)
    ax.set_xscale("symlog", linthresh=linear_up_to)
    ax.xaxis.set_major_locator(style.round_ticks(linear_up_to))
    ax.xaxis.set_major_formatter(StrMethodFormatter(style.PLAIN))
    ax.set_xlabel(f"change in mean error (points; logarithmic beyond ±{linear_up_to:g})")
