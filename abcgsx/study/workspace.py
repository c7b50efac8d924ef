"""Where the study keeps its files, and how notebooks make and read its runs."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from abcgsx.errors import InputError
from abcgsx.formats import bundled
from abcgsx.formats.loader import load
from abcgsx.instance import Instance
from abcgsx.settings import Settings
from abcgsx.study.campaign.folder import Folder, checksum, read_folder
from abcgsx.study.campaign.runner import run_campaign

_SOURCES = "sources"


def root() -> Path:
    """The checkout that the working directory is in."""
    for folder in (Path.cwd(), *Path.cwd().parents):
        if (folder / "dvc.yaml").is_file():
            return folder
    raise InputError("the study runs inside a checkout of abcgsx")


def study_instance(source: str, **options: Any) -> Instance:
    """A bundled instance, or a file named from the checkout's top folder."""
    return load(root() / source if (root() / source).is_file() else source, **options)


@contextmanager
def runs_folder(name: str, save: bool) -> Iterator[Path]:
    """A folder of `data/runs`, or one that is thrown away afterwards."""
    if save:
        (folder := root() / "data/runs" / name).mkdir(parents=True, exist_ok=True)
        yield folder
    else:
        with tempfile.TemporaryDirectory() as scratch:
            yield Path(scratch)


def run_experiment(
    name: str, sources: Sequence[str], runs: int, settings: Settings, save: bool, **options: Any
) -> Folder:
    instances = [study_instance(source) for source in sources]
    with runs_folder(name, save) as out:
        folder = run_campaign(instances, runs, out, settings, **options)
        # DVC cannot depend on a path from a list in params.yaml. But it hashes an output through
        # a link, so an edit to a reader's own file outdates the stage all the same.
        for at, source in enumerate(sources):
            if (path := root() / source).is_file():
                (link := out / _SOURCES / f"{at}-{path.name}").parent.mkdir(exist_ok=True)
                with suppress(FileExistsError):
                    link.symlink_to(os.path.relpath(path, link.parent))
    return folder


def stored_runs(name: str) -> Folder:
    return read_folder(root() / "data/runs" / name)


def instances_of(folder: Folder) -> dict[str, Instance]:
    """The instances that an experiment ran on."""
    names = [name for name in folder.instances if name in bundled.optima()]
    found = {checksum(i): i for i in map(load, [*names, *folder.path.glob(f"{_SOURCES}/*")])}
    for name, entry in folder.instances.items():
        if entry["checksum"] not in found:
            raise InputError(f"{name} has changed since the runs in {folder.path.name}: dvc repro")
    return {
        name: replace(found[entry["checksum"]], name=name)
        for name, entry in folder.instances.items()
    }
