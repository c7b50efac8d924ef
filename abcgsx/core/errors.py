"""How bad or doubtful input is reported."""

import warnings
from collections.abc import Sequence


class InputError(ValueError):
    """A file, array or setting cannot be used. The message says where and why."""


class InputWarning(UserWarning):
    """The input was used, but it may not mean what we took it to mean."""


def note(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


def quoted(text: str, most: int = 60) -> str:
    """A user's text for a message: short, on one line, and with no control characters."""
    shown = "".join(char if char.isprintable() else " " for char in text[:most])
    return f'"{shown}{"..." if len(text) > most else ""}"'


def listed(texts: Sequence[str]) -> str:
    return ", ".join(map(quoted, texts[:20])) + ", ..." * (len(texts) > 20)
