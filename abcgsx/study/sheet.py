"""A table of results, written as CSV, Markdown or LaTeX."""

import math
from dataclasses import dataclass, field
from itertools import groupby
from numbers import Real
from pathlib import Path
from typing import Any

import pandas as pd

from abcgsx.formats.output import csv_text, latex_text, markdown_text, write_file

_DOCUMENT = r"""\documentclass{article}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\usepackage{booktabs,graphicx}
%s\pagestyle{empty}
\begin{document}
\noindent %s\par\medskip
\sbox0{%%
%s}
\noindent\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi
\end{document}
"""


class Printed:
    """A number with the digits it is to be shown with. Unlike text, it needs no escaping."""

    def __init__(self, digits: str) -> None:
        self.digits = digits

    def __str__(self) -> str:
        return self.digits


@dataclass(repr=False)
class Sheet:
    """A frame with a caption. A column named "group: name" goes under a shared heading in LaTeX.

    `formats` has a format specification by column name; other real numbers get two decimals.
    Rounding also keeps the files the same on every processor.
    """

    frame: pd.DataFrame
    caption: str
    formats: dict[str, str] = field(default_factory=dict)

    def to_csv(self) -> str:
        return csv_text([list(self.frame.columns), *self._rows()])

    def to_markdown(self) -> str:
        rows = [[markdown_text(str(cell)) for cell in row] for row in [self.frame, *self._rows()]]
        widths = [max(4, *map(len, column)) for column in zip(*rows, strict=True)]
        columns = list(zip(widths, self._alignment(), strict=True))
        rows.insert(1, [("-" * (w - 1) + ":") if side == "r" else "-" * w for w, side in columns])
        lines = (
            " | ".join(
                cell.rjust(width) if side == "r" else cell.ljust(width)
                for cell, (width, side) in zip(row, columns, strict=True)
            )
            for row in rows
        )
        return f"{markdown_text(self.caption)}\n\n" + "".join(f"| {line} |\n" for line in lines)

    def to_latex(self) -> str:
        """A whole document, so that it compiles as it is."""
        groups, _, names = zip(*(column.rpartition(": ") for column in self.frame), strict=True)
        lines = [r"\begin{tabular}{" + self._alignment() + "}", r"\toprule"]
        if any(groups):
            spans, rules, first = [], "", 1
            for group, members in groupby(groups):
                size = len(list(members))
                spans.append(rf"\multicolumn{{{size}}}{{c}}{{{latex_text(group)}}}")
                rules += rf"\cmidrule(lr){{{first}-{first + size - 1}}}" * bool(group)
                first += size
            lines += [" & ".join(spans) + r" \\", rules]
        rows = [
            " & ".join(latex_text(str(c)) for c in row) + r" \\" for row in [names, *self._rows()]
        ]
        body = "\n".join(
            [*lines, rows[0], r"\midrule", *rows[1:], r"\bottomrule", r"\end{tabular}"]
        )
        # pdfLaTeX stops at a letter that its fonts lack. Other engines take the text as it is.
        foreign = sorted({ord(c) for c in body + self.caption if not _in_latex_fonts(c)})
        stand_ins = "".join(
            rf"\ifdefined\DeclareUnicodeCharacter\DeclareUnicodeCharacter{{{code:04X}}}"
            rf"{{(U+{code:04X})}}\fi" + "\n"
            for code in foreign
        )
        return _DOCUMENT % (stand_ins, latex_text(self.caption), body)

    def save(self, stem: Path) -> None:
        texts = {"csv": self.to_csv(), "md": self.to_markdown(), "tex": self.to_latex()}
        for suffix, text in texts.items():
            write_file(stem.with_name(f"{stem.name}.{suffix}"), text)

    __repr__ = _repr_markdown_ = to_markdown

    def _rows(self) -> list[list[Any]]:
        specs = [self.formats.get(column.rpartition(": ")[2]) for column in self.frame]
        rows = self.frame.itertuples(index=False)
        return [[_shown(*pair) for pair in zip(row, specs, strict=True)] for row in rows]

    def _alignment(self) -> str:
        numeric = (
            any(isinstance(v, Real | Printed) and v == v for v in self.frame[c]) for c in self.frame
        )
        return "".join("r" if is_numeric else "l" for is_numeric in numeric)


def _shown(value: Any, spec: str | None) -> Any:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "n/a"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        digits = format(value, spec or ".2f")
        return Printed(digits if float(digits) else digits.lstrip("+-"))
    return value


def _in_latex_fonts(char: str) -> bool:
    return char.isascii() or ("À" <= char <= "ÿ" and char not in "ÐÞðþ")
