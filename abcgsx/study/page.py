"""How a notebook shows its results, and saves them when the pipeline runs it."""

import json
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from IPython import get_ipython
from IPython.display import DisplayHandle, Markdown, display

from abcgsx.core.files.output import csv_text, markdown_text, save_figure, write_file
from abcgsx.study.sheet import Sheet
from abcgsx.study.workspace import root


class Page:
    """Shows tables, figures and sentences. It writes files only if `save` is set."""

    def __init__(self, save: bool = False) -> None:
        self.save = save
        # Neither MPLBACKEND nor a personal matplotlibrc may change what a notebook shows.
        if hasattr(shell := get_ipython(), "kernel") and plt.get_backend().lower() == "agg":
            shell.run_line_magic("matplotlib", "inline")
        plt.style.use(["default", Path(__file__).with_name("notebook.mplstyle")])

    def table(
        self, sheet: Sheet | pd.DataFrame, name: str | None = None, caption: str = "", **layout: Any
    ) -> None:
        """Show a table. A DataFrame takes a caption, and `formats` and `hidden` as a Sheet does."""
        if isinstance(sheet, pd.DataFrame):
            frame = sheet.reset_index(drop=not any(sheet.index.names))
            sheet = Sheet(frame, caption, stacked=True, **layout)
        if self.save and name:
            sheet.save(_made(f"data/tables/{name}"))
        display(sheet)

    def figure(self, name: str | None = None, title: str | None = None) -> None:
        """Show the current figure."""
        if title:
            plt.suptitle(title)
        if self.save and name:
            save_figure(plt.gcf(), _made(f"figures/{name}.png"))
        plt.show()

    def data(self, frame: pd.DataFrame, name: str) -> None:
        """Save a frame as `data/NAME.csv`, and show nothing."""
        if self.save:
            rows = [list(frame), *frame.itertuples(index=False)]
            write_file(_made(f"data/{name}.csv"), csv_text(rows))

    def runs(self, frame: pd.DataFrame, name: str) -> None:
        self.data(frame, f"runs/{name}")
        self.say(f"{len(frame):,} rows for `data/runs/{name}.csv`.")

    def metrics(self, name: str, values: dict[str, Any]) -> None:
        """Save numbers for `dvc metrics show`, to six decimals and with null for NaN."""
        if self.save:
            plain = json.loads(pd.Series(values, dtype=object).to_json(double_precision=6))
            write_file(_made(f"data/metrics/{name}.json"), json.dumps(plain, indent=2) + "\n")

    def say(self, *sentences: str) -> None:
        display(_prose(sentences))

    def reserve(self) -> Callable[..., None]:
        """Keep this place for a conclusion. Returns a `say` that fills it from a later cell."""
        (place := DisplayHandle()).display(_prose(["*Run the notebook to its end to fill this.*"]))
        return lambda *sentences: place.update(_prose(sentences))


def listed(names: Iterable[object]) -> str:
    """Names for a sentence: "a, b and c", or "none"."""
    *most, last = [markdown_text(str(name)) for name in names] or ["none"]
    return f"{', '.join(most)} and {last}" if most else last


def _prose(sentences: Iterable[str]) -> Markdown:
    return Markdown(" ".join(filter(None, sentences)))


def _made(relative: str) -> Path:
    (path := root() / relative).parent.mkdir(parents=True, exist_ok=True)
    return path
