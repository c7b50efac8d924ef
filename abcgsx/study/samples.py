"""One algorithm's final lengths, as tables and tests take them."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from abcgsx.study.campaign.folder import Folder


@dataclass
class Samples:
    """Lengths, optima and checksums are by instance. A table's samples have no `folder`."""

    name: str
    lengths: dict[str, NDArray]
    optima: dict[str, int]
    checksums: dict[str, str] = field(default_factory=dict)
    preset: str | None = None
    folder: Folder | None = field(default=None, repr=False)

    @classmethod
    def of(cls, folder: Folder, name: str) -> "Samples":
        entries = {key: entry for key, entry in folder.instances.items() if folder.runs_of(key)}
        return cls(
            name,
            {key: np.array([run.length for run in folder.runs_of(key)]) for key in entries},
            {key: entry["optimum"] for key, entry in entries.items() if entry["optimum"]},
            {key: entry["checksum"] for key, entry in entries.items()},
            folder.manifest["settings"]["preset"],
            folder,
        )

    @property
    def function(self) -> str | None:
        """The name under which an algorithm that is no preset was run."""
        return self.folder.manifest["settings"].get("algorithm") if self.folder else None

    def errors(self, instance: str) -> NDArray:
        """The paper's Err: the excess over the optimum, in percent."""
        optimum = self.optima.get(instance, np.nan)
        return 100 * (self.lengths[instance] - optimum) / optimum
