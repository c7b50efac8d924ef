"""Run a notebook as a pipeline stage: `python -m abcgsx.study.notebook SOURCE.py [KEY...]`.

Each key of `params.yaml` is passed on as a parameter; a first key that is a group gives one for
each member. The executed notebook is saved beside its source, with the same bytes every time.
"""

import logging
import sys
from pathlib import Path
from typing import Any

import jupytext
import nbformat
import papermill
import yaml

from abcgsx.formats.output import write_file

_MACHINE = ("jobs", "scheduler")  # they change no result, so they are not shown


def run_notebook(source: Path, given: dict[str, Any]) -> None:
    logging.getLogger("papermill").setLevel(logging.ERROR)
    notebook = papermill.execute_notebook(
        jupytext.read(source),
        None,
        parameters=given | {"save": True},
        cwd=source.parent,
        progress_bar=False,
        extra_arguments=["--log-level=ERROR"],
        stderr_file=sys.stderr,  # the runs' progress bars
    )
    shown = {key: value for key, value in given.items() if key not in _MACHINE}
    write_file(source.with_suffix(".ipynb"), nbformat.writes(_for_readers(notebook, shown)) + "\n")


def _for_readers(executed: Any, parameters: dict[str, Any]) -> Any:
    """The notebook without times, random ids and progress bars."""
    notebook = nbformat.v4.new_notebook(metadata={"kernelspec": executed.metadata.kernelspec})
    for cell in executed.cells:
        tags = cell.metadata.get("tags", [])
        if "injected-parameters" in tags:
            # As code, it would override a reader's edits and make Run All rewrite the results.
            if not parameters:
                continue
            values = "".join(f"{key} = {value!r}\n" for key, value in parameters.items())
            text = "The outputs below were made with these values from `params.yaml`:\n\n"
            cell, tags = nbformat.v4.new_markdown_cell(f"{text}```python\n{values}```"), []
        cell.id, cell.metadata = f"cell-{len(notebook.cells)}", {"tags": tags} if tags else {}
        if cell.cell_type == "code":
            cell.outputs = [output for output in cell.outputs if output.get("name") != "stderr"]
        notebook.cells.append(cell)
    return notebook


def read_parameters(path: Path, keys: list[str]) -> dict[str, Any]:
    everything = yaml.safe_load(path.read_text("utf-8"))
    chosen: dict[str, Any] = {}
    for key in keys:
        spread = key == keys[0] and isinstance(everything[key], dict)
        chosen |= everything[key] if spread else {key: everything[key]}
    return chosen


if __name__ == "__main__":
    try:
        run_notebook(Path(sys.argv[1]), read_parameters(Path("params.yaml"), sys.argv[2:]))
    except papermill.PapermillExecutionError as failure:
        if failure.ename != "InputError":
            raise
        print(f"{sys.argv[1]}: {failure.evalue}", file=sys.stderr)
        raise SystemExit(2) from None
