"""Where progress is shown."""

import sys
from typing import TextIO


def progress_stream() -> TextIO:
    """Standard error, except in a notebook, which would paint it red.

    Under papermill, known by the cell that it adds, it is standard error again: a stage of the
    pipeline passes that on to the terminal, and keeps it out of the saved notebook.
    """
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    cells = shell.user_ns["_ih"] if shell and hasattr(shell, "kernel") else None
    if cells is None or any(cell.startswith("# Parameters\n") for cell in cells):
        return sys.stderr
    return sys.stdout
