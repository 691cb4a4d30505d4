"""Several networks over one set of genes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from nfcce.data.gene_ids import unique_name
from nfcce.data.notes import Notes
from nfcce.data.table import Table


class LayerSize(NamedTuple):
    layer: str
    genes: int
    edges: int
    total_weight: float


@dataclass(frozen=True, repr=False)
class Multiplex:
    """Sorted gene ids, and named layers over them.

    Layers are symmetric and non-negative, with no self-loops, and are not normalised.
    A gene that is absent from a layer has an empty row there.
    """

    genes: list[str]
    layers: dict[str, csr_array]
    weights: list[float]
    notes: Notes = field(default_factory=Notes)
    coexpression: list[str] = field(default_factory=list)  # The layers made from expression.

    @classmethod
    def joined(cls, parts: Sequence["Multiplex"]) -> "Multiplex":
        """Put all their layers over all their genes. Of two layers, the later keeps its name."""
        genes = sorted({gene for part in parts for gene in part.genes})
        row_of = {gene: row for row, gene in enumerate(genes)}
        names = [name for part in parts for name in part.layers]
        layers: dict[str, csr_array] = {}
        notes = sum((part.notes for part in parts), Notes())
        for part in parts:
            rows = np.array([row_of[gene] for gene in part.genes], np.int32)
            for name, layer in part.layers.items():
                edges = layer.tocoo()
                if name in names[len(layers) + 1 :]:
                    name, taken = unique_name(f"{name}_network", {*names, *layers}), name
                    notes.read_as(taken, f"the layer '{name}', since a table has its name")
                ends = rows[edges.row], rows[edges.col]
                layers[name] = csr_array((edges.data, ends), shape=(len(genes), len(genes)))
        weights = [weight for part in parts for weight in part.weights]
        return cls(genes, layers, weights, notes)

    @property
    def is_all_coexpression(self) -> bool:
        return set(self.layers) <= set(self.coexpression)

    def sizes(self) -> list[LayerSize]:
        """Count each layer's genes and edges. An undirected edge counts once."""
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
        """Mark the genes that have an edge in any of these layers."""
        partners = (np.diff(self.layers[name].indptr) for name in layers)
        return sum(partners, np.zeros(len(self.genes))) > 0

    def table(self) -> Table:
        """Return the table of layers.tsv."""
        rows = zip(self.sizes(), self.weights, strict=True)
        header = (*LayerSize._fields, "weight", "genes_in_multiplex")
        return Table(header, [(*size, weight, len(self.genes)) for size, weight in rows])

    def __repr__(self) -> str:
        layers = ", ".join(f"{size.layer} ({size.edges:,} edges)" for size in self.sizes())
        return f"<{len(self.genes):,} genes in {layers}>"
