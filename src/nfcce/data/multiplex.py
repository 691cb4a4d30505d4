"""Several networks over one set of genes."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from typing import NamedTuple, Self

import numpy as np
from scipy.sparse import csr_array

from nfcce.data.notes import Notes
from nfcce.io import store
from nfcce.io.files import StrPath, write_table


class LayerSize(NamedTuple):
    layer: str
    genes: int
    edges: int
    total_weight: float


@dataclass(frozen=True)
class Multiplex:
    """Sorted gene ids, and named layers over them.

    Layers are symmetric and non-negative, with no self-loops, and are not normalised.
    A gene that is absent from a layer has an empty row there.
    """

    genes: list[str]
    layers: dict[str, csr_array]
    weights: list[float]
    notes: Notes = field(default_factory=Notes)

    def sizes(self) -> list[LayerSize]:
        """Count each undirected edge once."""
        return [
            LayerSize(
                name,
                int(np.count_nonzero(np.diff(layer.indptr))),
                int(layer.nnz) // 2,
                float(layer.data.sum(dtype=np.float64)) / 2,
            )
            for name, layer in self.layers.items()
        ]

    def linked(self, layers: Iterable[str]) -> np.ndarray:
        """Whether each gene has an edge in any of these layers."""
        partners = (np.diff(self.layers[name].indptr) for name in layers)
        return sum(partners, np.zeros(len(self.genes))) > 0

    def write_sizes(self, path: StrPath) -> None:
        header = (*LayerSize._fields, "weight", "genes_in_multiplex")
        rows = zip(self.sizes(), self.weights, strict=True)
        write_table(path, header, [(*size, weight, len(self.genes)) for size, weight in rows])

    def save(self, path: StrPath) -> None:
        store.save(
            path,
            "multiplex",
            list(self.layers.values()),
            genes=self.genes,
            names=list(self.layers),
            weights=self.weights,
            notes=asdict(self.notes),
        )

    @classmethod
    def load(cls, path: StrPath, only: int | None = None) -> Self:
        """Load every layer, or just the one numbered `only`, from 0."""
        matrices, header = store.load(path, "multiplex", only)
        chosen = slice(None) if only is None else slice(only, only + 1)
        layers = dict(zip(header["names"][chosen], matrices, strict=True))
        notes = Notes.from_dict(header["notes"])
        return cls(header["genes"], layers, header["weights"][chosen], notes)
