"""A partition of genes into modules."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse import csr_array

from nfcce.data.table import Table


def by_falling_size(labels: np.ndarray) -> np.ndarray:
    """Renumber labels from 0 by falling size, ties by first member. Negative ones become -1."""
    assigned = labels >= 0
    _, first, inverse, sizes = np.unique(
        labels[assigned], return_index=True, return_inverse=True, return_counts=True
    )
    renumbered = np.full(len(labels), -1)
    renumbered[assigned] = np.argsort(np.lexsort((first, -sizes)))[inverse]
    return renumbered


def without_singletons(labels: np.ndarray) -> np.ndarray:
    """Renumber labels by falling size, and give -1 to each gene that is alone."""
    labels = by_falling_size(labels)
    return np.where(np.bincount(labels + 1)[labels + 1] > 1, labels, -1)


def indicator(labels: np.ndarray) -> csr_array:
    """Return the 0/1 matrix of genes x labels. A gene labelled -1 has an empty row."""
    genes = np.flatnonzero(labels >= 0)
    shape = (len(labels), int(labels.max(initial=-1)) + 1)
    return csr_array((np.ones(len(genes), np.float32), (genes, labels[genes])), shape=shape)


@dataclass(frozen=True)
class Partition:
    """Each gene's module. Labels run from 0 by falling size, with -1 for none."""

    genes: list[str]
    labels: np.ndarray
    membership: np.ndarray  # From 0 to 1: how firmly each gene belongs to its module.

    @classmethod
    def numbered(
        cls, genes: list[str], labels: np.ndarray, membership: np.ndarray | None = None
    ) -> Self:
        """Make a partition from labels in any order."""
        strength = 1.0 if membership is None else membership
        # Rounded as in the file, so that modules read back from it lead to the same results.
        return cls(genes, by_falling_size(labels), np.where(labels >= 0, strength, 0.0).round(4))

    @property
    def sizes(self) -> np.ndarray:
        return np.bincount(self.labels[self.labels >= 0])

    def labels_of(self, genes: list[str]) -> np.ndarray:
        """Return the labels of another list of genes, with -1 for a gene that is not here."""
        label_of = dict(zip(self.genes, self.labels.tolist(), strict=True))
        return np.array([label_of.get(gene, -1) for gene in genes], int)

    def table(self) -> Table:
        """Return the table of modules.tsv, where modules count from 1 and 0 means none."""
        membership = [f"{value:.4f}" for value in self.membership]
        rows = zip(self.genes, (self.labels + 1).tolist(), membership, strict=True)
        return Table(("gene", "module", "membership"), list(rows))
