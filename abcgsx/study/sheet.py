"""A table of results, written as CSV, Markdown, HTML or LaTeX."""

import html
import math
import re
import textwrap
from collections import UserString
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from abcgsx.core.files.output import csv_text, write_file
from abcgsx.study.escaping import latex_text, markdown_text

_WIDEST = 160  # characters in a line of stacked Markdown
_NUMBER = re.compile(r"[-+]?\d[-+.e\d]*( of \d+)?")
_LATIN = re.compile(r"(?![ÐÞðþ])[\0-\x7fÀ-ÿ]")  # the letters in pdfLaTeX's fonts
_DOCUMENT = r"""\documentclass{article}
\usepackage[a4paper,%smargin=15mm]{geometry}
\usepackage{booktabs,graphicx}
%s\pagestyle{empty}
\begin{document}
\begin{table}[ht]
\centering\setlength{\belowcaptionskip}{6pt}
%s\caption{%s}
\sbox0{%%
%s}
\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi
\end{table}
\end{document}
"""


class Printed(UserString):
    """A number with the digits it is to be shown with. Unlike text, it needs no escaping."""


@dataclass(repr=False)
class Sheet:
    """A frame with a caption. A column named "group: name" goes under a shared heading.

    `formats` has a format specification by column name; other real numbers get two decimals.
    Rounding also keeps the files the same on every processor. `hidden` columns are only in the
    CSV. `stacked` Markdown has the groups in a line of their own, and so fits a page.
    """

    frame: pd.DataFrame
    caption: str
    formats: dict[str, str] = field(default_factory=dict)
    hidden: Collection[str] = ()
    stacked: bool = False

    def to_csv(self) -> str:
        return csv_text([list(self.frame), *self._cells(list(self.frame))])

    def to_markdown(self) -> str:
        groups, names, body, sides = self._layout()
        head, caption = [self._shown()], markdown_text(self.caption)
        if self.stacked:
            caption = textwrap.fill(caption, 100, break_on_hyphens=False)
            above = [cell for group, size in groups for cell in [group, *[""] * (size - 1)]]
            head = [above, names] if any(above) else head
        rows = [list(map(markdown_text, row)) for row in head + body]
        widths = [max(4, *map(len, column)) for column in zip(*rows, strict=True)]
        if self.stacked and sum(widths) + 3 * len(widths) >= _WIDEST:
            widths = [4] * len(widths)
        columns = list(zip(widths, sides, strict=True))
        rows.insert(1, [("-" * (w - 1) + ":") if side == "r" else "-" * w for w, side in columns])
        lines = (
            " | ".join(
                cell.rjust(width) if side == "r" else cell.ljust(width)
                for cell, (width, side) in zip(row, columns, strict=True)
            )
            for row in rows
        )
        return f"{caption}\n\n" + "".join(f"| {line} |\n" for line in lines)

    def to_latex(self) -> str:
        """A whole document with one float, so that it compiles as it is."""
        groups, names, body, sides = self._layout()
        lines = [r"\begin{tabular}{" + sides + "}", r"\toprule"]
        if any(group for group, _ in groups):
            spans, rules, first = [], "", 1
            for group, size in groups:
                spans.append(rf"\multicolumn{{{size}}}{{c}}{{{latex_text(group)}}}")
                rules += rf"\cmidrule(lr){{{first}-{first + size - 1}}}" * bool(group)
                first += size
            lines += [" & ".join(spans) + r" \\", rules]
        rows = [" & ".join(map(latex_text, row)) + r" \\" for row in [names, *body]]
        lines += [rows[0], r"\midrule", *rows[1:], r"\bottomrule", r"\end{tabular}"]
        # pdfLaTeX stops at a letter that its fonts lack. Other engines take the text as it is.
        foreign = sorted({ord(c) for c in "".join([*lines, self.caption]) if not _LATIN.match(c)})
        stand_ins = "".join(
            rf"\ifdefined\DeclareUnicodeCharacter\DeclareUnicodeCharacter{{{code:04X}}}"
            rf"{{(U+{code:04X})}}\fi" + "\n"
            for code in foreign
        )
        numbered = re.match(r"Table ([IVX]+)\. ", self.caption)
        number = rf"\renewcommand{{\thetable}}{{{numbered[1]}}}" if numbered else ""
        caption = latex_text(self.caption[numbered.end() if numbered else 0 :])
        paper = "landscape," * (len(names) > 14)
        return _DOCUMENT % (paper, stand_ins, number, caption, "\n".join(lines))

    def save(self, stem: Path) -> None:
        texts = {"csv": self.to_csv(), "md": self.to_markdown(), "tex": self.to_latex()}
        for suffix, text in texts.items():
            write_file(stem.with_name(f"{stem.name}.{suffix}"), text)

    __repr__ = _repr_markdown_ = to_markdown

    def _repr_html_(self) -> str:
        groups, names, body, sides = self._layout()

        def cell(tag: str, text: str, side: str, span: int = 1) -> str:
            align = {"l": "left", "r": "right", "c": "center"}[side]
            return f'<{tag} colspan={span} style="text-align:{align}">{_html_text(text)}</{tag}>'

        def row(tag: str, texts: list[str]) -> str:
            return "<tr>" + "".join(cell(tag, *pair) for pair in zip(texts, sides, strict=True))

        above = "".join(cell("th", group, "c", size) for group, size in groups)
        head = f"<tr>{above}" * any(group for group, _ in groups) + row("th", names)
        rows = "".join(row("td", texts) for texts in body)
        small = ' style="font-size:11px"' * (len(names) > 12)  # to keep the last columns in sight
        return f"<p>{_html_text(self.caption)}</p><table{small}><thead>{head}<tbody>{rows}</table>"

    def _shown(self) -> list[str]:
        return [column for column in self.frame if column not in self.hidden]

    def _cells(self, columns: list[str]) -> list[list[Any]]:
        specs = [self.formats.get(column.rpartition(": ")[2]) for column in columns]
        rows = self.frame[columns].itertuples(index=False)
        return [[_printed(*pair) for pair in zip(row, specs, strict=True)] for row in rows]

    def _layout(self) -> tuple[list[tuple[str, int]], list[str], list[list[str]], str]:
        """The groups with their widths, the columns' own names, the cells, and "l" or "r"."""
        groups, _, names = zip(*(column.rpartition(": ") for column in self._shown()), strict=True)
        body = [list(map(str, row)) for row in self._cells(self._shown())]
        numeric = (any(_NUMBER.fullmatch(row[at]) for row in body) for at in range(len(names)))
        spans = [(group, len(list(members))) for group, members in groupby(groups)]
        return spans, list(names), body, "".join("lr"[is_numeric] for is_numeric in numeric)


def _printed(value: Any, spec: str | None) -> Any:
    if value is None or value is pd.NA or (isinstance(value, float) and math.isnan(value)):
        return "n/a"
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, float):
        digits = format(value, length_format(value) if spec == "length" else spec or ".2f")
        return Printed(digits if float(digits) else digits.lstrip("+-"))
    return value


def length_format(length: float) -> str:
    """The format "length": two decimals as in the paper, and more where the lengths are small."""
    return f".{max(2, 4 - math.floor(math.log10(length or 100)))}f"


def _html_text(text: str) -> str:
    return html.escape(text).replace("$", "<span>$</span>")  # or a notebook would typeset $...$
