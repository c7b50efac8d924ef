"""How a notebook shows its results, and saves them when the pipeline runs it."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from IPython.display import Markdown, display

from abcgsx.formats.output import csv_text, markdown_text, save_figure, write_file
from abcgsx.study.sheet import Sheet
from abcgsx.study.workspace import root


class Page:
    """Shows tables, figures and sentences. It writes files only if `save` is set."""

    def __init__(self, save: bool = False) -> None:
        self.save = save
        plt.style.use(Path(__file__).parent / "figures/notebook.mplstyle")

    def table(self, sheet: Sheet, name: str | None = None) -> None:
        if self.save and name:
            sheet.save(_made(f"data/tables/{name}"))
        self.say(sheet.to_markdown())

    def figure(self, name: str | None = None, title: str | None = None) -> None:
        """Show the current figure."""
        if title:
            plt.suptitle(title)
        if self.save and name:
            save_figure(plt.gcf(), _made(f"figures/{name}.png"))
        plt.show()

    def runs(self, frame: pd.DataFrame, name: str) -> None:
        if self.save:
            rows = [list(frame), *frame.itertuples(index=False)]
            write_file(_made(f"data/runs/{name}.csv"), csv_text(rows))
        self.say(f"{len(frame):,} rows for `data/runs/{name}.csv`.")

    def metrics(self, name: str, values: dict[str, Any]) -> None:
        if self.save:
            write_file(_made(f"data/metrics/{name}.json"), json.dumps(values, indent=2) + "\n")

    def say(self, *sentences: str) -> None:
        display(Markdown(" ".join(sentences)))


def listed(names: Iterable[object]) -> str:
    """Names for a sentence: "a, b and c", or "none"."""
    *most, last = [markdown_text(str(name)) for name in names] or ["none"]
    return f"{', '.join(most)} and {last}" if most else last


def _made(relative: str) -> Path:
    (path := root() / relative).parent.mkdir(parents=True, exist_ok=True)
    return path
