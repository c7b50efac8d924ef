"""What a routing service says of its table: whose distances they are, or why there are none."""

import re
from collections.abc import Iterator
from typing import Any

from abcgsx.core.errors import InputError, quoted
from abcgsx.extras.formats.headings import role
from abcgsx.extras.formats.records import flattened

_SIDES = (
    ("origin_addresses", "destination_addresses"),
    ("origins", "destinations"),
    ("sources", "destinations"),
    ("sources", "targets"),
    ("from_points", "to_points"),
    ("from", "to"),
)
_MESSAGE = re.compile("error|message|detail|reason|cause|fault", re.I)
_STATUS = re.compile("status|code|condition", re.I)
_FAILURE = re.compile(r"(?!SUCCESS|ROUTE_EXISTS)[A-Z_]{4,}|([A-Z][a-z]+){2,}|(?i:error|fail\w*)")


def complaint(reply: Any) -> str:
    """The service's own words for what went wrong, quoted, or nothing."""
    said = list(dict.fromkeys(_complaints(reply, "")))
    return " and ".join(quoted(text, most=300) for text in said[:3])


def has_failed(reply: Any) -> bool:
    """Whether its outermost object has an error, or a status that is one."""
    return isinstance(reply, dict) and any(
        (key.startswith("error") and value)
        or (_STATUS.fullmatch(key) and _FAILURE.fullmatch(str(value)[:100]))
        for key, value in reply.items()
    )


def _complaints(value: Any, key: str) -> Iterator[str]:
    if isinstance(value, dict):
        for name, part in value.items():
            yield from _complaints(part, f"{key} {name}")
    elif isinstance(value, list):
        for part in value[:10]:
            yield from _complaints(part, key)
    elif isinstance(value, str) and value.lower() not in ("", "ok", "success"):
        failed = _STATUS.search(key) and _FAILURE.fullmatch(value[:100])
        if failed or _MESSAGE.search(key):
            yield value


def has_one_set(source: str, reply: dict) -> bool:
    """Whether it lists its origins and destinations. If the two differ, it is refused."""
    sides = [side for side in _SIDES if all(isinstance(reply.get(key), list) for key in side)]
    for a, b in sides:
        if _identity(reply[a]) != _identity(reply[b]):
            raise InputError(
                f"{source}: {quoted(a)} and {quoted(b)} differ, but a tour needs the distances "
                "between all of its places, in one order"
            )
    return bool(sides)


def _identity(stop: Any) -> Any:
    """Where a stop lies, or else what it is called."""
    if isinstance(stop, list):
        return list(map(_identity, stop))
    if not isinstance(stop, dict):
        return stop
    values = dict(flattened(stop))
    axes = ("lat", "lon", "x", "y")
    place = {key: values[key] for key in values if key == "location" or role(key).name in axes}
    return place or {key: values[key] for key in values if role(key).name in ("name", "id")}


def labels(reply: dict, n: int) -> list[str] | None:
    """From a list beside the matrix that has a name of its own for each city."""
    for part in reply.values():
        if isinstance(part, list) and len(part) == n:
            keys = (
                [key for key in part[0] if role(key).name == "name"]
                if isinstance(part[0], dict)
                else []
            )
            names = [
                stop.get(keys[0]) if keys and isinstance(stop, dict) else stop for stop in part
            ]
            if all(name and isinstance(name, str) for name in names) and len(set(names)) == n:
                return [str(name).encode(errors="replace").decode() for name in names]
    return None
