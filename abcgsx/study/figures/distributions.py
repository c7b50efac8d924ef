"""How the final errors of many runs are spread."""

from collections.abc import Sequence

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes

from abcgsx.formats.output import plot_text
from abcgsx.plots import COLOURS
from abcgsx.study.figures import style
from abcgsx.study.samples import Samples, error
from abcgsx.study.tables import instances_in


def plot_distributions(algorithms: Sequence[Samples], ax: Axes | None = None) -> Axes:
    """A box and a dot for each run. Without an optimum, the best tour of all stands in for it."""
    ax = ax or plt.subplots(layout="constrained")[1]
    names, frames, ticks = instances_in(algorithms), [], []
    for at, name in enumerate(names):
        present = [samples for samples in algorithms if name in samples.lengths]
        optimum = next((s.optima[name] for s in present if name in s.optima), None)
        best = optimum or min(samples.lengths[name].min() for samples in present)
        ticks.append(plot_text(name) + ("" if optimum else "\n(above the best found)"))
        for samples in present:
            errors = error(samples.lengths[name], best) if best else samples.lengths[name] * 0.0
            frames.append(pd.DataFrame({"x": at, "y": errors, "hue": plot_text(samples.name)}))

    spare = iter(
        ["#009E73", "#CC79A7", "#E69F00", "#56B4E9", *sns.color_palette("husl", len(algorithms))]
    )
    presets = [samples.preset for samples in algorithms]
    palette = {
        plot_text(s.name): COLOURS[s.preset]
        if s.preset and presets.count(s.preset) == 1
        else next(spare)
        for s in algorithms
    }
    frame = pd.concat(frames, ignore_index=True)
    shared = {
        "x": "x",
        "y": "y",
        "hue": "hue",
        "hue_order": list(palette),
        "palette": palette,
        "ax": ax,
    }
    sns.boxplot(frame, fill=False, whis=(0, 100), gap=0.25, linewidth=1.2, dodge=True, **shared)
    # Dots spread by their order, not at random, so that the picture repeats.
    slot = 0.8 / len(palette)
    for k, (name, colour) in enumerate(palette.items()):
        runs = frame[frame.hue == name]
        spread = (np.arange(len(runs)) * 0.618 % 1 - 0.5) * 0.5
        x = runs.x - 0.4 + slot * (k + 0.5 + spread)
        ax.plot(x, runs.y, ".", color=colour, alpha=0.35, markersize=5, markeredgewidth=0)
    ax.set_xticks(range(len(names)), ticks)
    ax.set(xlabel="", ylabel=style.ERROR)
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, frameon=False)
    return ax


def plot_beside_reported(samples: Samples, reported: pd.DataFrame) -> None:
    (ax,) = style.panels(1, 1, (1.15 * len(samples.lengths) + 1, 3.8))
    plot_distributions([samples], ax)
    names = list(samples.lengths)
    means = [samples.errors(name).mean() for name in names]
    label = "ABC-GSX, measured average"
    ax.plot(np.arange(len(names)) - 0.09, means, "o", color=style.OURS, label=label, zorder=4)
    for algorithm, rows in reported.groupby("algorithm", sort=False):
        x = [names.index(name) + 0.09 for name in rows.instance]
        ax.plot(x, rows.error, **style.reported_mark(algorithm))
    ax.legend().remove()
    style.shared_legend([ax])
