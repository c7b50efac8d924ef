"""Lists and objects in brackets: JSON, or what was pasted from Python, NumPy or a like language."""

import json
import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from abcgsx.core.errors import InputError
from abcgsx.core.files.text import MOST_DEPTH, MOST_ELEMENTS

_STRING = r""""(?:[^"\\\n]++|\\.)*+"|'(?:[^'\\\n]++|\\.)*+\'"""
_START = re.compile(
    r"""(?:\s*+(?:\#|//|```|import\ |from\ \S+\ import\ ).*+\n)*+\s*+  # comments
    (?:[\w.\[\]"'\ ]{1,80}=\s*)?(?:[\w.]+\()?                    # as in "d = np.array("
    (?:[\[({]\s*+(?:[\[({]|\#|//|\Z)                             # brackets in brackets
      |\{\s*+(?:"[^"\n]*"|'[^'\n]*'|\w+)\s*:                     # an object
      |[\[({](?=[^][(){}\n]*[\d,])[^][(){}\n]*+[\])}][\ \t]*,?\s*(?:[\n\#\[({]|\Z)  # a row
      |[\[(]["'][^\n]*[\])],?[\ \t]*(?:\n|\Z)                    # a row with a name
      |(?<=[=\ ])\[\s*["']                                       # names
    )""",
    re.X,
)
_NO_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[^][{}"]++', re.S)
_TOKEN = re.compile(
    rf"""(?P<skip>(?:\#|//|```|import\ |from\ ).*|dtype=[\w.'"]+|[A-Za-z_][\w.]*+(?=\())
    |(?P<name>^[\w.\[\]"'\ ]{{1,80}}=)|(?P<string>{_STRING})|[][(){{}}:]|[^][(){{}}:,;\s]+""",
    re.X | re.M,
)
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_COLON = object()


def is_nested(start: str) -> bool:
    return bool(_START.match(start[:5000].replace("\r", "\n")))


def parse_nested(source: str, text: str) -> Any:
    if sum(map(text.count, _CLOSERS)) > MOST_ELEMENTS:
        raise InputError(f"{source}: more lists and objects than the limit of {MOST_ELEMENTS:,}")
    steps = (1 if bracket in "[{" else -1 for bracket in _NO_BRACKET.sub("", text))
    if any(depth > MOST_DEPTH for depth in accumulate(steps)):
        raise _too_deep(source)
    try:
        return json.loads(text)
    except ValueError:
        return _parse_pasted(source, text)


def _too_deep(source: str) -> InputError:
    return InputError(f"{source}: brackets are nested deeper than the limit of {MOST_DEPTH}")


def _parse_pasted(source: str, text: str) -> Any:
    """Commas are optional, as NumPy prints none. Several assignments make an object."""

    def fault(at: int, cause: str) -> InputError:
        return InputError(f"{source}, line {text.count(chr(10), 0, at) + 1}: {cause}")

    opened: list[re.Match[str]] = []
    groups: list[list[Any]] = [[]]
    for token in _TOKEN.finditer(text):
        if token[0] in _CLOSERS:
            opened.append(token)
            groups.append([])
            if len(opened) > MOST_DEPTH:
                raise _too_deep(source)
        elif token[0] in _CLOSERS.values():
            if not opened or _CLOSERS[opened.pop()[0]] != token[0]:
                raise fault(token.start(), f"this {token[0]} closes no bracket of its kind")
            items = groups.pop()
            groups[-1].append(items[0] if token[0] == ")" and len(items) == 1 else _group(items))
        elif token[0] == "...":
            raise fault(token.start(), '"..." stands for numbers that were not printed')
        elif not token["skip"]:
            groups[-1] += _values(token)
    if opened:
        raise fault(
            opened[-1].start(), f"this {opened[-1][0]} is never closed; is the file cut short?"
        )
    found = _group(groups[0])
    return found[0] if isinstance(found, list) and len(found) == 1 else found


def _values(token: re.Match[str]) -> Iterator[Any]:
    if token["name"]:
        yield from (re.findall(r"\w+", token[0]) or [""])[-1:]
        yield _COLON
    elif token["string"]:
        try:
            yield json.loads(token[0])
        except ValueError:
            yield re.sub(r"\\(['\"\\])", r"\1", token[0][1:-1])
    else:
        yield _COLON if token[0] == ":" else _scalar(token[0])


def _scalar(word: str) -> float | str | None:
    try:
        return float(re.sub(r"^(np|numpy|math)\.", "", word).replace("_", "!"))
    except ValueError:
        return None if word in ("None", "null") else word


def _group(items: list[Any]) -> list[Any] | dict[str, Any]:
    if _COLON not in items:
        return items
    pairs = (
        (items[at - 1], items[at + 1]) for at in range(1, len(items) - 1) if items[at] is _COLON
    )
    return {str(key).removesuffix(".0"): value for key, value in pairs if value is not _COLON}
