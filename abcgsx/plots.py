"""Pictures of one run."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter
from numpy.typing import ArrayLike, NDArray

from abcgsx.checks import checked_tour
from abcgsx.errors import InputError
from abcgsx.formats.output import plot_text
from abcgsx.instance import Instance
from abcgsx.metrics import METRICS
from abcgsx.result import Result, length_text

# From Okabe and Ito's palette, which is safe for colour-blind readers.
COLOURS = {"paper": "#0072B2", "tuned": "#D55E00"}
_MOST_LABELS = 40


def plot_tour(result: Result, ax: Axes | None = None) -> Axes:
    """Draw the tour, with the cities' names if there are few. It needs coordinates."""
    return draw_tour(result.instance, result.tour, COLOURS[result.settings.preset], ax)


def plot_convergence(result: Result, ax: Axes | None = None) -> Axes:
    """Draw the best length against the cycle, with the optimum where it is known."""
    ax = ax or plt.subplots(layout="constrained")[1]
    cycles, lengths = zip(*result.improvements, (result.cycles, result.length), strict=True)
    preset = result.settings.preset
    style = {"color": COLOURS[preset], "marker": "o", "markevery": [-1], "markersize": 4}
    ax.step(cycles, lengths, where="post", label=f"{preset} preset", **style)  # type: ignore[arg-type]
    if result.instance.optimum and "optimum" not in ax.get_legend_handles_labels()[1]:
        ax.axhline(result.instance.optimum, color="grey", linestyle=":", label="optimum")
    unit = " (km)" * (result.instance.metric == "haversine")
    ax.set(xscale="log", xlabel="cycle", ylabel=f"best length{unit}")
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:,.10g}"))
    ax.ticklabel_format(axis="y", useOffset=False)
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, frameon=False)
    return ax


def draw_tour(instance: Instance, tour: ArrayLike, colour: str, ax: Axes | None = None) -> Axes:
    points, cities = instance.coordinates, checked_tour(tour, instance.n)
    if points is None:
        raise InputError(f"{instance.name} has no coordinates, so its tour cannot be drawn")
    ax = ax or plt.subplots(layout="constrained")[1]
    x, y, aspect = points[:, 0], points[:, 1], 1.0
    ax.set(xlabel="x", ylabel="y")
    if instance.metric in METRICS and METRICS[instance.metric].on_globe:
        x, y = _side_by_side(y), x
        aspect = 1 / max(np.cos(np.radians(y.mean())), 0.2)
        ax.set(xlabel="longitude (°)", ylabel="latitude (°)")
    ring, size = np.append(cities, cities[0]), np.clip(30 / instance.n**0.5, 0.3, 5)
    ax.plot(x[ring], y[ring], color=colour, linewidth=min(1.3, size * 0.7))
    ax.plot(x, y, "o", color="0.15", markersize=size, markeredgewidth=0)
    if instance.labels and instance.n <= _MOST_LABELS:
        for label, *point in zip(instance.labels, x, y, strict=True):
            ax.annotate(plot_text(label), tuple(point), (4, 4), textcoords="offset points", size=8)
        ax.margins(0.1)
    ax.set_aspect(aspect, adjustable="datalim")
    ax.set_title(f"{plot_text(instance.name)}: {length_text(instance.tour_length(cities))}")
    return ax


def _side_by_side(longitudes: NDArray) -> NDArray:
    """Longitudes from 0 to 360 where that keeps neighbours across the date line together."""
    return longitudes % 360 if np.ptp(longitudes % 360) < np.ptp(longitudes) - 1 else longitudes


def plot_run(result: Result) -> Figure:
    """The tour, if it can be drawn, beside the convergence."""
    panels = 1 if result.instance.coordinates is None else 2
    figure = Figure(figsize=(5.5 * panels, 4.8), layout="constrained")
    axes = figure.subplots(1, panels, squeeze=False)[0]
    if panels == 2:
        plot_tour(result, axes[0])
    plot_convergence(result, axes[-1])
    return figure
