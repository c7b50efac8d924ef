"""GPX, KML and GeoJSON. The cities are a map's points, or else its lines' corners."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from abcgsx.core.checks import check_count
from abcgsx.core.errors import InputError, note
from abcgsx.extras.formats.headings import role
from abcgsx.extras.formats.table import Table, find_sheet


class Place(NamedTuple):
    name: object
    longitude: object
    latitude: object


class Layers(NamedTuple):
    places: dict[str, list[Place]]  # by kind, in the order of preference
    skipped: int = 0  # features that are neither a point nor a line
    projected: bool = False


def gpx_layers(root: Element) -> Layers:
    paths = {"waypoints": "wpt", "routes": "rte/rtept", "tracks": "trk/trkseg/trkpt"}

    def place(point: Element) -> Place:
        return Place(point.findtext("name", ""), point.get("lon", ""), point.get("lat", ""))

    return Layers({kind: list(map(place, root.iterfind(path))) for kind, path in paths.items()})


def kml_layers(root: Element) -> Layers:
    points, lines, skipped = [], [], 0
    for mark in root.iterfind(".//Placemark"):
        name = mark.findtext("name", "")
        own = [_place(name, at) for at in _positions(mark, "Point")]
        corners = _positions(mark, "LineString")
        corners += [(at.text or "").split() for at in mark.iterfind(".//Track/coord")]
        points += own or [_place(name, []) for _ in mark.iterfind(".//Point")]
        lines += [_place("", at) for at in corners]
        skipped += not (own or corners)
    return Layers({"points": points, "lines": lines}, skipped)


def _positions(mark: Element, shape: str) -> list[list[str]]:
    """KML parts positions by blanks, and their numbers by commas, though some add blanks there."""
    texts = (at.text or "" for at in mark.iterfind(f".//{shape}/coordinates"))
    tidy = (re.sub(" ?, ?", ",", " ".join(text.split())) for text in texts)
    return [position.split(",") for text in tidy for position in text.split()]


def is_geojson(document: Any) -> bool:
    first = document[0] if isinstance(document, list) and document else document
    shapes = {"features", "geometry", "geometries", "coordinates"}
    kind = first.get("type") if isinstance(first, dict) and shapes & first.keys() else None
    return bool(
        re.fullmatch(r"Feature\w*|Geometry\w+|(Multi)?(Point|LineString|Polygon)", str(kind))
    )


def geojson_layers(document: Any) -> Layers:
    points, lines, skipped = [], [], 0
    for name, shape in _geometries(document, ""):
        kind, at = str(shape.get("type")), shape.get("coordinates")
        if kind in ("Point", "MultiPoint"):
            points += [
                _place(name, position) for position in ([at] if kind == "Point" else _list(at))
            ]
        elif kind in ("LineString", "MultiLineString"):
            parts = [at] if kind == "LineString" else _list(at)
            lines += [_place("", position) for part in parts for position in _list(part)]
        else:
            skipped += 1
    # Before RFC 7946, a file could name another system of coordinates, mostly one in metres.
    named = isinstance(document, dict) and bool(document.get("crs"))
    large = any(
        isinstance(p.latitude, int | float) and abs(p.latitude) > 360 for p in points + lines
    )
    return Layers({"points": points, "lines": lines}, skipped, projected=named and large)


def _geometries(value: Any, name: object) -> Iterator[tuple[object, dict]]:
    if isinstance(value, list):
        for part in value:
            yield from _geometries(part, name)
    elif not isinstance(value, dict):
        yield name, {}
    elif "geometry" in value:
        yield from _geometries(value["geometry"], _feature_name(value))
    elif "features" in value or "geometries" in value:
        yield from _geometries(value.get("features", value.get("geometries")), name)
    else:
        yield name, value


def _feature_name(feature: dict) -> object:
    properties = feature["properties"] if isinstance(feature.get("properties"), dict) else {}
    keys = [key for key in properties if key.lower() == "name"]
    keys += [key for key in properties if role(key).name == "name"]
    names = (properties[key] for key in keys)
    return next(filter(None, names), properties.get("id", feature.get("id", "")))


def _list(value: Any) -> list:
    return value if isinstance(value, list) else [value]


def _place(name: object, position: Any) -> Place:
    """From a longitude, a latitude and perhaps a height."""
    longitude, latitude, *_ = *_list(position), "", ""
    return Place("" if name is None else name, longitude, latitude)


def table_of_places(source: str, layers: Layers, wanted: str | None) -> Table:
    if not (kinds := [kind for kind, places in layers.places.items() if places]):
        raise InputError(f"{source}: there are no cities: the map has neither points nor lines")
    kind = kinds[0] if wanted is None else find_sheet(source, kinds, wanted)
    places = layers.places[kind]
    if kind in ("routes", "tracks", "lines"):
        if len(places) > 2 and places[0][1:] == places[-1][1:]:
            places.pop()  # the way home
        places = list({str(place): place for place in places}.values())  # legs share their ends
    check_count(source, len(places))
    if wanted is None and len(kinds) > 1:
        note(f"{source}: only the {kind} were read; --sheet {kinds[1]} reads those instead")
    elif wanted is None and kind in ("tracks", "lines"):
        note(f"{source}: each point along the {kind} was read as a city")
    if layers.skipped:
        note(
            f"{source}: what is neither a point nor a line was left out ({layers.skipped:,} in all)"
        )
    header = ["name", "x", "y"] if layers.projected else list(Place._fields)
    named = any(place.name != "" for place in places)
    rows = (p._replace(name=at) if named and p.name == "" else p for at, p in enumerate(places, 1))
    return Table.of(source, "point", header, rows)
