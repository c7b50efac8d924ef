"""How bad or doubtful input is reported."""

import warnings


class InputError(ValueError):
    """A file, array or setting cannot be used. The message says where and why."""


class InputWarning(UserWarning):
    """The input was used, but it may not mean what we took it to mean."""


def note(message: str) -> None:
    warnings.warn(message, InputWarning, stacklevel=2)


def quoted(text: str) -> str:
    """A user's text for a message: short, on one line, and with no control characters."""
    shown = "".join(char if char.isprintable() else " " for char in text[:60])
    return f'"{shown}{"..." if len(text) > 60 else ""}"'
