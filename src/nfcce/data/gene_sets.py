"""Sets of genes with names: GO terms, complexes or pathways."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from nfcce.data.notes import Notes
from nfcce.io import store
from nfcce.io.files import StrPath


@dataclass(frozen=True)
class GeneSets:
    """A 0/1 matrix of genes x terms. Its rows are the multiplex's genes, annotated or not."""

    genes: list[str]
    terms: list[str]
    names: list[str]
    matrix: csr_array
    notes: Notes = field(default_factory=Notes)

    def sized(self, smallest: int, largest: float = np.inf) -> Self:
        """Keep the terms that have this many genes."""
        sizes = np.bincount(self.matrix.indices, minlength=len(self.terms))
        kept = np.flatnonzero((sizes >= smallest) & (sizes <= largest))
        terms, names = [self.terms[i] for i in kept], [self.names[i] for i in kept]
        return replace(self, terms=terms, names=names, matrix=self.matrix[:, kept])

    def within(self, kept: np.ndarray) -> Self:
        """Leave the genes that are not `kept` with no term."""
        matrix = csr_array(self.matrix.multiply(kept[:, None]))
        matrix.eliminate_zeros()
        return replace(self, matrix=matrix)

    def save(self, path: StrPath) -> None:
        labels = {"genes": self.genes, "terms": self.terms, "names": self.names}
        store.save(path, "annotations", [self.matrix], notes=asdict(self.notes), **labels)

    @classmethod
    def load(cls, path: StrPath) -> Self:
        (matrix,), header = store.load(path, "annotations")
        notes = Notes.from_dict(header["notes"])
        return cls(header["genes"], header["terms"], header["names"], matrix, notes)


def load_sets(
    annotations: Sequence[StrPath], references: Sequence[StrPath]
) -> tuple[GeneSets | None, dict[str, GeneSets]]:
    """A data set's stored annotations, if it has any, and its references by name."""
    by_name = {Path(path).stem: GeneSets.load(path) for path in references}
    return (GeneSets.load(annotations[0]) if annotations else None), by_name
