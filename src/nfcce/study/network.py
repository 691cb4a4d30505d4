"""A multi-layer network whose nodes have known classes."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from nfcce.data.notes import Notes
from nfcce.io import store
from nfcce.io.files import StrPath

NO_CLASS = ""


@dataclass(frozen=True)
class LabelledNetwork:
    """The layers of a network, the true class of each node, and the notes from building it."""

    layers: list[csr_array]
    classes: np.ndarray  # One name for each node. A node of NO_CLASS is clustered but not scored.
    k: int  # The number of modules that the paper asks for.
    notes: Notes = field(default_factory=Notes)

    def save(self, path: StrPath) -> None:
        fields = {"classes": self.classes.tolist(), "k": self.k, "notes": asdict(self.notes)}
        store.save(path, "labelled network", self.layers, **fields)

    @classmethod
    def load(cls, path: StrPath) -> Self:
        layers, header = store.load(path, "labelled network")
        notes = Notes.from_dict(header["notes"])
        return cls(layers, np.array(header["classes"]), header["k"], notes)


def load_networks(paths: Iterable[StrPath]) -> dict[str, LabelledNetwork]:
    """Load saved networks, each under the stem of its file name."""
    return {Path(path).stem: LabelledNetwork.load(path) for path in paths}
