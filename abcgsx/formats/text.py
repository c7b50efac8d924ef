"""A file as numbered lines, whatever its packing, encoding and line ends."""

import bz2
import codecs
import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from abcgsx.errors import InputError

MOST_UNPACKED_MB = 200
_LONGEST_LINE = 50_000_000
_PACKINGS: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh91AY": bz2, b"\xfd7zXZ": lzma}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_INVISIBLE = "\ufeff\u200b\x1a"  # a stray byte-order mark, a zero-width space, DOS's end of file


class Line(NamedTuple):
    number: int
    text: str


def _as_windows_1252(error: Any) -> tuple[str, int]:
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("abcgsx-cp1252", _as_windows_1252)


def read_lines(path: Path) -> Iterator[Line]:
    """The lines that are not blank. They are read on demand, so a huge file is refused early."""
    try:
        with ExitStack() as stack:
            stream = _unpacked(path, stack.enter_context(path.open("rb")), stack)
            encoding = _encoding(stream.peek(1024)[:1024])
            text = stack.enter_context(io.TextIOWrapper(stream, encoding, "abcgsx-cp1252"))
            for number in count(1):
                if not (line := text.readline(_LONGEST_LINE)):
                    return
                if "\0" in line.rstrip("\0") or len(line) == _LONGEST_LINE:
                    raise InputError(f"{path}, line {number}: this is not a text file of cities")
                if (line := line.rstrip("\n\0").strip(_INVISIBLE)).strip():
                    yield Line(number, line)
    except (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile) as error:
        cause = getattr(error, "strerror", None) or f"the archive is damaged ({error})"
        raise InputError(f"{path}: cannot be read: {cause}") from None


def _unpacked(path: Path, file: Any, stack: ExitStack) -> Any:
    start = file.peek(8)
    workbook = InputError(f"{path}: this is a workbook; save it as CSV and give that file")
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise workbook
    if start.startswith(b"PK\x03\x04"):
        archive = stack.enter_context(zipfile.ZipFile(file))
        names = [name for name in archive.namelist() if not name.startswith("__MACOSX")]
        if any(name.startswith(("xl/", "mimetype", "[Content_Types]", "Index/")) for name in names):
            raise workbook
        try:
            (name,) = names
            stream = stack.enter_context(archive.open(name))
        except (ValueError, RuntimeError):
            raise InputError(f"{path}: unpack this archive and give one file from it") from None
    elif packing := next((_PACKINGS[mark] for mark in _PACKINGS if start.startswith(mark)), None):
        stream = stack.enter_context(packing.open(file))
    else:
        return file
    for _ in range(MOST_UNPACKED_MB + 1):  # a trial run that keeps nothing
        if not stream.read(1_000_000):
            stream.seek(0)
            return stream
    raise InputError(f"{path}: the archive unpacks to more than the limit of {MOST_UNPACKED_MB} MB")


def _encoding(start: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows itself by a zero in every other byte.
    for half, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if half.count(0) > len(half) / 2 and start.count(0) < 0.6 * len(start):
            return encoding
    return "utf-8-sig"
