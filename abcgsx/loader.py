"""`load`: find the input, and hand it to the reader that its content calls for."""

import difflib
import os
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from abcgsx.core.errors import InputError, quoted
from abcgsx.core.files import bundled
from abcgsx.core.files.text import File, open_file
from abcgsx.core.files.tsplib import is_tsplib, read_tsplib
from abcgsx.core.instance import Instance
from abcgsx.core.metrics import metric_name, row_blocks
from abcgsx.extras.formats import geodata, markup, nested
from abcgsx.extras.formats.arrays import read_array
from abcgsx.extras.formats.records import find_tables, no_table
from abcgsx.extras.formats.services import read_service
from abcgsx.extras.formats.shapes.choice import read_best_sheet, read_cities, table_of_cities
from abcgsx.extras.formats.shapes.limits import check_places
from abcgsx.extras.formats.shapes.reading import Request
from abcgsx.extras.formats.workbooks import read_sheets

_FORMATS = ("tsplib", "points", "matrix", "pairs")


def load(
    source: Any,
    *,
    format: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    metric: str | None = None,
    sheet: str | int | None = None,
) -> Instance:
    """Read cities. The content decides the format; the options settle a doubt.

    Parameters
    ----------
    source
        A bundled instance's name, a path, a NumPy array, a list of rows or a DataFrame.
    format
        "tsplib", "points", "matrix" or "pairs".
    columns
        By heading or by number from 1: the two or three columns of coordinates, or those of a
        pair's origin, destination and cost. One name picks the cost, or a matrix in JSON.
    metric
        How to measure, in place of what the file says or suggests.
    sheet
        By name or by number from 1: a workbook's sheet, a list in JSON, or a map's layer.
    """
    if format not in (None, *_FORMATS):
        raise InputError(f"format must be one of {', '.join(_FORMATS)}, not {format!r}")
    request = Request(
        "cities",
        format,
        columns.split(",") if isinstance(columns, str) else columns,
        None if metric is None else metric_name(metric),
        None if sheet is None else str(sheet),
    )
    if isinstance(source, Instance):
        if format or columns or metric or sheet:
            raise InputError("format, columns, metric and sheet do not apply to an Instance")
        return source
    if not isinstance(source, str | os.PathLike):
        _check_no_sheet("the data", request)
        return read_array(source, request._replace(in_memory=True))

    path = _find(os.fsdecode(source))
    name = Path(path.stem).stem if path.suffix in (".gz", ".bz2", ".xz", ".zip") else path.stem
    request = request._replace(name=name.encode(errors="replace").decode())  # it may be no text
    with open_file(path) as file:
        if format == "tsplib":
            read = _read_text
        elif file.is_workbook:
            read = _read_workbook
        elif markup.is_xml(file.start):
            read = _read_xml
        else:
            read = _read_nested if nested.is_nested(file.start) else _read_text
        return read(file, request)


def _read_text(file: File, request: Request) -> Instance:
    _check_no_sheet(file.source, request)
    lines, head = file.lines(), []
    for line in lines:
        head.append(line)
        if len(head) == 200 or len(line.text) > 5000:
            break
    if request.format != "tsplib" and (request.format or not is_tsplib(head)):
        return read_cities(table_of_cities(file.source, chain(head, lines)), request)
    if request.columns:
        raise InputError(f"{file.source}: --columns does not apply to a TSPLIB file")
    instance = read_tsplib(file.source, request.name, chain(head, lines), request.metric)
    return _with_optimum(instance, Path(file.source))


def _read_workbook(file: File, request: Request) -> Instance:
    sheets = {
        name: partial(table_of_cities, f"{file.source}, sheet {quoted(name)}", lines, "row")
        for name, lines in read_sheets(file, request.sheet).items()
    }
    return read_best_sheet(file.source, sheets, request._replace(sheet=None))


def _read_xml(file: File, request: Request) -> Instance:
    root = markup.parse_xml(file.source, _document(file, "XML", request))
    if root.tag == "travellingSalesmanProblemInstance":
        return read_cities(markup.table_of_edges(file.source, root), request)
    if root.tag not in ("gpx", "kml", "Document"):
        raise InputError(f"{file.source}: this is {quoted(root.tag)} markup, not GPX or KML")
    layers = geodata.gpx_layers(root) if root.tag == "gpx" else geodata.kml_layers(root)
    del root
    return read_cities(geodata.table_of_places(file.source, layers, request.sheet), request)


def _read_nested(file: File, request: Request) -> Instance:
    document = nested.parse_nested(file.source, _document(file, "JSON", request))
    if geodata.is_geojson(document):
        layers = geodata.geojson_layers(document)
        return read_cities(geodata.table_of_places(file.source, layers, request.sheet), request)
    if instance := read_service(file.source, document, request):
        return instance
    if not (tables := dict(find_tables(file.source, document))):
        raise no_table(file.source, document)
    return read_best_sheet(file.source, tables, request)


def _document(file: File, kind: str, request: Request) -> str:
    text = file.text(kind)
    if request.sheet is None:
        check_places(file.source, text)
    return text


def _check_no_sheet(source: str, request: Request) -> None:
    if request.sheet is not None:
        raise InputError(
            f"{source}: --sheet applies to a workbook, JSON or a map, and this is none"
        )


def _find(source: str) -> Path:
    path = Path(os.path.expanduser(source))  # noqa: PTH111
    if os.path.exists(path) and not path.is_dir():  # noqa: PTH110 (this one never raises)
        return path
    # A missing "berlin52.tsp" is a missing file, which a bundled instance must not stand in for.
    if not path.suffix and (name := bundled.bundled_name(source)):
        return bundled.FOLDER / f"{name}.tsp"
    if source and os.path.isdir(path):  # noqa: PTH112
        raise InputError(f"{source}: this is a folder, not a file of cities")
    names = {name.lower(): name for name in bundled.optima()}
    if near := difflib.get_close_matches(path.stem.lower(), names, n=1):
        hint = f"did you mean {names[near[0]]}?"
    else:
        hint = f"the bundled ones are {', '.join(names.values())}"
    raise InputError(f"{source}: no such file or instance; {hint}")


def _with_optimum(instance: Instance, path: Path) -> Instance:
    """Add the published optimum, if the distances are those of the bundled instance."""
    if not (name := bundled.bundled_name(instance.name)) or instance.metric != "EUC_2D":
        return instance
    original = bundled.FOLDER / f"{name}.tsp"
    if path == original or _same_distances(instance, load(original)):
        return replace(instance, optimum=bundled.optima()[name])
    return instance


def _same_distances(a: Instance, b: Instance) -> bool:
    cities = np.arange(b.n)
    pairs = ((cities[rows, None], cities) for rows in row_blocks(b.n))
    return a.n == b.n and all((a.between(*pair) == b.between(*pair)).all() for pair in pairs)
