"""Sets of genes with names: GO terms, complexes or pathways."""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from nfcce.data.notes import Notes


@dataclass(frozen=True)
class GeneSets:
    """A 0/1 matrix of genes x terms. Its rows are the multiplex's genes, annotated or not."""

    genes: list[str]
    terms: list[str]
    names: list[str]
    matrix: csr_array
    notes: Notes = field(default_factory=Notes)
    symbols: dict[str, str] = field(default_factory=dict)  # Of the genes that go by another id.
    information: np.ndarray | None = None  # Each term's information content, in the workflow.
    synonyms: dict[str, list[str]] = field(default_factory=dict)  # Beyond the id and the symbol.

    def sized(self, smallest: int, largest: float = np.inf) -> Self:
        """Keep the terms that have this many genes."""
        sizes = np.bincount(self.matrix.indices, minlength=len(self.terms))
        kept = np.flatnonzero((sizes >= smallest) & (sizes <= largest))
        terms, names = [self.terms[i] for i in kept], [self.names[i] for i in kept]
        information = None if self.information is None else self.information[kept]
        matrix = self.matrix[:, kept]
        return replace(self, terms=terms, names=names, matrix=matrix, information=information)

    def within(self, kept: np.ndarray) -> Self:
        """Leave the genes that are not `kept` with no term."""
        matrix = csr_array(self.matrix.multiply(kept[:, None]))
        matrix.eliminate_zeros()
        return replace(self, matrix=matrix)
