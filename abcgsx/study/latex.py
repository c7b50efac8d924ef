"""A table's text in LaTeX: as a document, or as a float to paste into one."""

import re
from itertools import groupby

from abcgsx.core.errors import InputError
from abcgsx.study.escaping import latex_text

Row = list[str]  # of cells in LaTeX
_MOST_ROWS = 50  # in a pasted float, to fit a page
_DOCUMENT = r"""\documentclass{article}
\usepackage[a4paper,%smargin=15mm]{geometry}
\usepackage{booktabs,graphicx}
\pagestyle{empty}
\begin{document}
\begin{table}[ht]
\centering\setlength{\belowcaptionskip}{6pt}
%s\caption{%s}%s
\sbox0{%%
%s}
\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi
\end{table}
\end{document}
"""
_FLOAT = r"""\begin{table}[htbp]
\centering\setlength{\belowcaptionskip}{6pt}
%s
\sbox0{\footnotesize\setlength{\tabcolsep}{3pt}%%
%s}
\ifdefined\resizebox\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi\fi
\makebox[\linewidth]{\usebox0}
\end{table}
"""
_NEEDS = "% Needs the package booktabs. With graphicx, a table that is too wide shrinks to fit.\n"
_CONTINUED = r"\addtocounter{table}{-1}\caption[]{(continued)}"


def as_document(
    groups: Row, names: Row, body: list[Row], sides: str, caption: str, label: str | None
) -> str:
    """A caption that starts like "Table II. " gives the table that number."""
    numbered = re.match(r"Table ([IVX]+)\. ", caption)
    number = rf"\renewcommand{{\thetable}}{{{numbered[1]}}}" if numbered else ""
    caption = latex_text(caption[numbered.end() if numbered else 0 :])
    paper = "landscape," * (len(names) > 14)
    return _DOCUMENT % (
        paper,
        number,
        caption,
        _label(label),
        _tabular(groups, names, [body], sides),
    )


def as_float(
    groups: Row, names: Row, blocks: list[list[Row]], sides: str, caption: str, label: str | None
) -> str:
    """Blocks of rows are set apart and kept together. A long table goes on in further floats."""
    heading = rf"\caption{{{latex_text(caption)}}}{_label(label)}"
    pages: list[list[list[Row]]] = [[]]
    for block in blocks:
        if pages[-1] and sum(len(rows) + 0.5 for rows in [*pages[-1], block]) > _MOST_ROWS:
            pages.append([])
        pages[-1].append(block)
    floats = (
        _FLOAT % (_CONTINUED if at else heading, _tabular(groups, names, page, sides))
        for at, page in enumerate(pages)
    )
    return _NEEDS + "".join(floats)


def by_group(
    groups: Row, names: Row, body: list[Row], sides: str
) -> tuple[Row, Row, list[list[Row]], str]:
    """Algorithms with the same columns go below each other, as side by side they fit no page."""
    lead, algorithms = groups.count(""), [group for group in dict.fromkeys(groups) if group]
    width = (len(names) - lead) // len(algorithms)
    blocks = []
    for row in body:
        block = []
        for at, algorithm in enumerate(algorithms):
            cells = row[lead + at * width :][:width]
            block.append([*([""] * lead if at else row[:lead]), algorithm, *cells])
        blocks.append(block)
    names = [*names[:lead], "Algorithm", *map(_two_lines, names[lead : lead + width])]
    return [""] * len(names), names, blocks, sides[:lead] + "l" + "r" * width


def _two_lines(name: str) -> str:
    return r"\shortstack[r]{" + name.replace(" ", r"\\") + "}" if len(name) > 10 else name


def _tabular(groups: Row, names: Row, blocks: list[list[Row]], sides: str) -> str:
    lines = [r"\begin{tabular}{" + sides + "}", r"\toprule"]
    if any(groups):
        spans, rules, first = [], "", 1
        for group, members in groupby(groups):
            size = len(list(members))
            spans.append(rf"\multicolumn{{{size}}}{{c}}{{{group}}}")
            rules += rf"\cmidrule(lr){{{first}-{first + size - 1}}}" * bool(group)
            first += size
        lines += [_line(spans), rules]
    lines += [_line(names), r"\midrule"]
    for at, block in enumerate(blocks):
        if at and len(block) > 1:
            lines.append(r"\addlinespace")
        lines += map(_line, block)
    return "\n".join([*lines, r"\bottomrule", r"\end{tabular}"])


def _line(cells: Row) -> str:
    return " & ".join(cells) + r" \\"


def _label(label: str | None) -> str:
    if label is None:
        return ""
    if not (isinstance(label, str) and re.fullmatch(r"[\w:.+/ -]+", label)):
        raise InputError(
            f'label must be letters, digits and ":._-+/", as "tab:mine", not {label!r}'
        )
    return rf"\label{{{label}}}"
