"""A legend that covers no data, and is not cut off."""

from typing import Any

from matplotlib.axes import Axes

_ABOVE: dict[str, Any] = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "frameon": False}
_WIDEST = 1.15  # times the axes' width; their margins give the rest


def legend_above(ax: Axes, most_columns: int, title: str | None = None) -> None:
    for columns in range(most_columns, 0, -1):
        legend = ax.legend(title=title, ncols=columns, **_ABOVE)
        if legend.get_window_extent().width <= _WIDEST * ax.bbox.width:
            return
