"""A run folder on disk. `docs/run-folders.md` describes the format."""

import csv
import hashlib
import json
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from abcgsx.core.errors import InputError
from abcgsx.core.files.output import csv_text, from_csv_text, write_file

if TYPE_CHECKING:
    from abcgsx.core.instance import Instance

FORMAT = 1
SETTINGS, RUNS, HISTORY, JOURNAL = "settings.json", "runs.csv", "history.csv", "journal.jsonl"
LOCK, DRAFT = ".lock", ".draft"

csv.field_size_limit(max(csv.field_size_limit(), 2**24))  # a tour is one field


class Run(NamedTuple):
    """What is kept of a finished job. It has no time, which would differ between repeats."""

    instance: str
    run: int
    seed: int
    tour: list[int]
    improvements: list[tuple[int, int | float]]

    @property
    def length(self) -> int | float:
        return self.improvements[-1][1]

    @property
    def best_cycle(self) -> int:
        return self.improvements[-1][0]


@dataclass
class Folder:
    """What a run folder holds."""

    path: Path
    manifest: dict[str, Any]  # the content of settings.json
    runs: dict[tuple[str, int], Run]

    @property
    def instances(self) -> dict[str, dict[str, Any]]:
        """Each instance's entry, the smallest instance first."""
        entries = self.manifest["instances"]
        return dict(sorted(entries.items(), key=lambda item: (item[1]["cities"], item[0])))

    def runs_of(self, instance: str) -> list[Run]:
        keys = ((instance, run + 1) for run in range(self.manifest["instances"][instance]["runs"]))
        return [self.runs[key] for key in keys if key in self.runs]


def checksum(instance: "Instance") -> str:
    """A digest of what decides the distances. Saving a file in another way does not change it."""
    values = instance.distances if instance.metric == "matrix" else instance.coordinates
    assert values is not None
    digest = hashlib.sha256(instance.metric.encode())
    for row in values:
        digest.update(row.astype("<f8").tobytes())
    return digest.hexdigest()


def read_manifest(path: Path) -> dict[str, Any]:
    if not (path / SETTINGS).is_file():
        raise InputError(f"{path}: this is not a run folder (it has no {SETTINGS})")
    with _damage_in(path / SETTINGS):
        manifest = json.loads((path / SETTINGS).read_bytes())
        version = int(manifest["format_version"])
    if version > FORMAT:
        raise InputError(
            f"{path}: the folder has format version {version}, and this release reads up to "
            f"{FORMAT}; upgrade abcgsx"
        )
    with _damage_in(path / SETTINGS):
        _ = manifest["revision"], manifest["seed"], manifest["settings"]["preset"]
        for entry in manifest["instances"].values():
            _ = entry["checksum"], entry["optimum"], entry["cities"] + entry["runs"] + 0
    return manifest


def read_folder(path: Path) -> Folder:
    """Every finished run, also of a campaign that was cut short."""
    folder = Folder(path, read_manifest(path), {})
    if (path / RUNS).exists():
        steps = defaultdict(list)
        for row in _rows(path / HISTORY):
            with _damage_in(path / HISTORY, row["line"]):
                steps[_key(row)].append((int(row["cycle"]), json.loads(row["length"]) + 0))
        for row in _rows(path / RUNS):
            with _damage_in(path / RUNS, row["line"]):
                tour = list(map(int, row["tour"].split()))
                run = Run(*_key(row), int(row["seed"]), tour, steps[_key(row)])
                if run.improvements[-1:] != [(int(row["best_cycle"]), json.loads(row["length"]))]:
                    raise ValueError(f"the run does not agree with {HISTORY}")
                _add(folder, run)
    if (path / JOURNAL).exists():
        # What follows the last line break is a record that was never finished.
        for line, record in enumerate((path / JOURNAL).read_bytes().split(b"\n")[:-1], 1):
            with _damage_in(path / JOURNAL, line):
                run = Run(**json.loads(record))
                _add(folder, run._replace(improvements=[(c, x) for c, x in run.improvements]))
    return folder


def write_manifest(folder: Folder) -> None:
    text = json.dumps(folder.manifest, indent=2, sort_keys=True) + "\n"
    write_file(folder.path / SETTINGS, text, folder.path / DRAFT)


@contextmanager
def journal(folder: Folder) -> Iterator[Any]:
    """A function that appends a finished run to the folder."""
    with (folder.path / JOURNAL).open("a+b", buffering=0) as file:
        file.seek(0)
        file.truncate(file.read().rfind(b"\n") + 1)

        def append(run: Run) -> None:
            record = json.dumps(run._asdict()).encode() + b"\n"
            while record:
                record = record[file.write(record) :]
            folder.runs[run.instance, run.run] = run

        yield append


def write_tables(folder: Folder) -> None:
    """Fold the journal into the tables, in an order that is safe to break off at any point."""
    runs = [folder.runs[key] for key in sorted(folder.runs)]
    history = [(run.instance, run.run, *step) for run in runs for step in run.improvements]
    rows = [
        (r.instance, r.run, r.seed, r.length, r.best_cycle, " ".join(map(str, r.tour)))
        for r in runs
    ]
    tables: dict[str, list[Any]] = {
        HISTORY: [("instance", "run", "cycle", "length"), *history],
        RUNS: [("instance", "run", "seed", "length", "best_cycle", "tour"), *rows],
    }
    for name, table in tables.items():
        write_file(folder.path / name, csv_text(table), folder.path / DRAFT)
    (folder.path / JOURNAL).unlink(missing_ok=True)


def _add(folder: Folder, run: Run) -> None:
    if sorted(run.tour) != list(range(folder.manifest["instances"][run.instance]["cities"])):
        raise ValueError("the tour does not visit each city once")
    folder.runs[run.instance, run.run] = run


def _key(row: dict[str, Any]) -> tuple[str, int]:
    return from_csv_text(row["instance"]), int(row["run"])


def _rows(path: Path) -> list[dict[str, Any]]:
    with _damage_in(path), path.open(encoding="utf-8-sig", newline="") as file:
        reader = csv.DictReader(file)
        return [row | {"line": reader.line_num} for row in reader]


@contextmanager
def _damage_in(path: Path, line: int | None = None) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError, KeyError, TypeError, AttributeError, csv.Error) as error:
        place = f"{path}, line {line}" if line else path
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise InputError(f"{place}: the file is damaged ({cause})") from None
