"""Executing a notebook with the values of `params.yaml`."""

import logging
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import papermill
from nbformat.v4 import new_notebook
from ruamel.yaml import YAML

from abcgsx.core.errors import InputError

from .outputs import add_outputs
from .pairing import read_pair, write_executed

_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
_MACHINE = ("jobs", "scheduler")  # they change no result, so they are not shown


def read_parameters(path: Path, keys: list[str]) -> dict[str, Any]:
    """The values of `KEY` or `NAME=KEY`, read as DVC reads them: by YAML 1.2."""
    everything = YAML(typ="safe", pure=True).load(path)
    try:
        return {key.partition("=")[0]: everything[key.rpartition("=")[2]] for key in keys}
    except KeyError as missing:
        raise InputError(f"{path} has no {missing}") from None


def make_runs(source: Path, parameters: dict[str, Any], out: Path) -> None:
    """Fill the run folder `out`. The cells tagged "report" are left out, and no notebook saved."""
    cells = _without("report", read_pair(source).cells)
    _execute(cells, parameters | {"out": str(out.absolute())}, source.parent)


def rebuild(source: Path, parameters: dict[str, Any]) -> None:
    """Save the notebook's results and its outputs. A cell tagged "timed" would not repeat."""
    notebook = read_pair(source)
    notebook.metadata = {"kernelspec": _KERNEL}
    cells = _without("timed", notebook.cells)
    executed = _execute(cells, parameters | {"save": True}, source.parent)
    add_outputs(cells, executed, {k: v for k, v in parameters.items() if k not in _MACHINE})
    write_executed(source, notebook)


def _without(tag: str, cells: list[Any]) -> list[Any]:
    return [cell for cell in cells if tag not in cell.metadata.get("tags", [])]


def _execute(cells: list[Any], parameters: dict[str, Any], folder: Path) -> list[Any]:
    """Copies of the cells with their outputs, and one more that papermill adds for parameters."""
    logging.getLogger("papermill").setLevel(logging.ERROR)
    logging.getLogger("blib2to3").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory() as profile:
        os.environ["IPYTHONDIR"] = profile  # a personal one could change the outputs
        try:
            return papermill.execute_notebook(
                new_notebook(cells=cells, metadata={"kernelspec": _KERNEL}),
                None,
                parameters=parameters,
                cwd=folder,
                progress_bar=False,
                extra_arguments=["--log-level=CRITICAL"],
                stderr_file=sys.stderr,  # the runs' progress bars
            ).cells
        except papermill.PapermillExecutionError as failure:
            if failure.ename == "InputError":
                raise InputError(failure.evalue) from None
            raise
