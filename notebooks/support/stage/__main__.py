"""Run a notebook as a pipeline stage, and save it with the same bytes every time."""

import argparse
import logging
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import papermill
from nbformat.v4 import new_notebook, new_output
from ruamel.yaml import YAML

from abcgsx.core.errors import InputError

from .pairing import read_pair, write_executed

_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
_MACHINE = ("jobs", "scheduler")  # they change no result, so they are not shown
_WIDGET = "application/vnd.jupyter.widget-view+json"


def read_parameters(path: Path, keys: list[str]) -> dict[str, Any]:
    """The values of `KEY` or `NAME=KEY`, read as DVC reads them: by YAML 1.2."""
    everything = YAML(typ="safe", pure=True).load(path)
    return {key.partition("=")[0]: everything[key.rpartition("=")[2]] for key in keys}


def run_notebook(source: Path, given: dict[str, Any], out: Path | None = None) -> None:
    """With `out`, a run folder, the cells tagged "report" are left out and no notebook is saved."""
    notebook = read_pair(source)
    notebook.metadata.kernelspec = _KERNEL
    if out:
        notebook.cells = [c for c in notebook.cells if "report" not in c.metadata.get("tags", [])]
    logging.getLogger("papermill").setLevel(logging.ERROR)
    logging.getLogger("blib2to3").setLevel(logging.ERROR)
    executed = papermill.execute_notebook(
        notebook,
        None,
        parameters=given | ({"out": str(out.absolute())} if out else {"save": True}),
        cwd=source.parent,
        progress_bar=False,
        extra_arguments=["--log-level=ERROR"],
        stderr_file=sys.stderr,  # the runs' progress bars
    )
    if not out:
        shown = {key: value for key, value in given.items() if key not in _MACHINE}
        write_executed(source, _for_readers(executed, shown))


def _for_readers(executed: Any, parameters: dict[str, Any]) -> Any:
    """The notebook without times, random ids, progress bars and widgets."""
    notebook, count = new_notebook(metadata={"kernelspec": _KERNEL}), 0
    for cell in executed.cells:
        tags = cell.metadata.get("tags", [])
        if "injected-parameters" in tags:
            # As code, it would override a reader's edits and make Run All rewrite the results.
            if parameters:
                values = "".join(f"{key} = {value!r}\n" for key, value in parameters.items())
                text = f"The saved outputs were made with `params.yaml`:\n```python\n{values}```"
                notebook.cells[-1].outputs = [new_output("display_data", {"text/markdown": text})]
            continue
        cell.id = f"cell-{len(notebook.cells)}"
        # The source's metadata stays: without its blank lines, jupytext finds that the two differ.
        cell.metadata = {
            key: value
            for key, value in cell.metadata.items()
            if key not in ("papermill", "execution") and value != []
        }
        if cell.cell_type == "code":
            cell.execution_count = count = count + 1
            cell.outputs = [
                output
                for output in cell.outputs
                if output.get("name") != "stderr" and _WIDGET not in output.get("data", {})
            ]
            for output in (output for output in cell.outputs if "execution_count" in output):
                output.execution_count = count
        notebook.cells.append(cell)
    return notebook


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="the notebook's .py file")
    parser.add_argument("keys", nargs="*", metavar="[NAME=]KEY", help="parameters in params.yaml")
    parser.add_argument("--out", type=Path, help="make only the runs, in this folder")
    options = parser.parse_args()
    try:
        with tempfile.TemporaryDirectory() as profile:
            os.environ["IPYTHONDIR"] = profile  # a personal one could change the outputs
            given = read_parameters(Path("params.yaml"), options.keys)
            run_notebook(options.source, given, options.out)
    except InputError as error:
        print(f"{options.source}: {error}", file=sys.stderr)
        return 2
    except papermill.PapermillExecutionError as failure:
        if failure.ename != "InputError":
            raise
        print(f"{options.source}: {failure.evalue}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
