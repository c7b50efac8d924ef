"""The one exception for bad input."""


class InputError(ValueError):
    """A file, array or setting cannot be used. The message says where and why."""
