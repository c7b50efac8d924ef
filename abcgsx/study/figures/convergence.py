"""Many runs against the cycle, and their best tours."""

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.ticker import StrMethodFormatter

from abcgsx.formats.output import plot_text
from abcgsx.plots import COLOURS, draw_tour
from abcgsx.settings import Settings, resolve
from abcgsx.study.campaign.folder import Folder
from abcgsx.study.figures import style
from abcgsx.study.samples import error
from abcgsx.study.workspace import instances_of


def plot_convergence(
    folders: dict[str, Folder],
    reported: pd.DataFrame | None = None,
    columns: int = 3,
    band: float = 80,
) -> None:
    """A panel for each instance: the median run, the middle `band` percent, and reported lines."""
    instances = next(iter(folders.values())).instances
    axes = style.panels(len(instances), columns)
    for ax, (name, entry) in zip(axes, instances.items(), strict=True):
        for label, folder in folders.items():
            _draw_runs(ax, folder, name, label, band)
        for row in [] if reported is None else reported[reported.instance == name].itertuples():
            colour, _, dashes = style.REPORTED[row.algorithm]
            label = f"{row.algorithm}, reported average"
            ax.axhline(row.error, color=colour, linestyle=dashes, linewidth=1.4, label=label)
        ax.set(title=plot_text(name), xscale="log", xlabel="cycle")
        ax.set_ylabel("error (%)" if entry["optimum"] else "length (no known optimum)")
        ax.xaxis.set_major_formatter(StrMethodFormatter(style.PLAIN))
        if entry["optimum"]:
            style.error_scale(ax, linear_up_to=1)
            ax.yaxis.set_major_locator(style.round_ticks(1))
    style.shared_legend(axes)


def _draw_runs(ax: Axes, folder: Folder, name: str, label: str, band: float) -> None:
    entry, given = folder.instances[name], folder.manifest["settings"]
    budget = resolve(Settings(**given | {"target": None}), entry["cities"]).cycles
    cycles = np.arange(1, int(str(budget)) + 1)
    steps = (np.array(run.improvements).T for run in folder.runs_of(name))
    best = np.array([lengths[np.searchsorted(at, cycles, "right") - 1] for at, lengths in steps])
    values = error(best, entry["optimum"]) if entry["optimum"] else best
    low, median, high = np.percentile(values, [50 - band / 2, 50, 50 + band / 2], axis=0)
    colour = COLOURS[given["preset"]]
    ax.plot(cycles, median, color=colour, label=f"{label}: median")
    middle = f"{label}: middle {band:g}% of runs"
    ax.fill_between(cycles, low, high, color=colour, alpha=0.22, linewidth=0, label=middle)


def plot_best_tours(folders: list[Folder], columns: int = 5) -> None:
    """The shortest tour of each instance in any of the folders."""
    instances = {name: i for folder in folders for name, i in instances_of(folder).items()}
    drawn = sorted((i for i in instances.values() if i.coordinates is not None), key=lambda i: i.n)
    for ax, instance in zip(style.panels(len(drawn), columns, (2.6, 2.4)), drawn, strict=True):
        ran = (f for f in folders if instance.name in f.instances)
        best = min((run for f in ran for run in f.runs_of(instance.name)), key=lambda r: r.length)
        draw_tour(instance, best.tour, style.OURS, ax)
        if instance.optimum:
            gap = error(best.length, instance.optimum)
            ax.set_title(f"{ax.get_title()} ({f'+{gap:.2f}%' if gap else 'optimal'})")
        ax.set_axis_off()


def plot_collapse(colonies: pd.DataFrame) -> None:
    axes = style.panels(2, 2, (5, 3.4))
    groups = colonies.groupby("instance", sort=False)
    shades = colormaps["viridis"](np.linspace(0.9, 0, len(groups)))
    for (name, rows), shade in zip(groups, shades, strict=True):
        axes[0].plot(rows.cycle, rows.distinct_tours, color=shade, label=plot_text(name))
        axes[1].plot(rows.cycle, 100 * rows.clone_share, color=shade)
    labels = ("distinct tours in the colony", "children that are clones (%)")
    for ax, label in zip(axes, labels, strict=True):
        ax.set(xscale="log", xlabel="cycle", ylabel=label, ylim=(0, None))
        ax.xaxis.set_major_formatter(StrMethodFormatter(style.PLAIN))
    style.shared_legend(axes, columns=8)
