"""Genes that modules share with other sets of genes."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from nfcce.data.partition import indicator


class Closest(NamedTuple):
    """The set with the highest Jaccard index, for each module that overlaps any set."""

    module: np.ndarray
    set: np.ndarray
    shared: np.ndarray
    jaccard: np.ndarray


def overlaps(labels: np.ndarray, sets: csr_array) -> csr_array:
    """Count the genes that each module shares with each set, as a matrix of modules x sets.

    `sets` is a 0/1 matrix of genes x sets.
    """
    return indicator(labels).T.tocsr() @ sets


def closest(labels: np.ndarray, sets: csr_array, least_shared: int = 1) -> Closest:
    """Find each module's most similar set, among those that share `least_shared` genes with it."""
    counts = overlaps(labels, sets).tocoo()
    pairs = np.array([counts.row, counts.col, counts.data], np.int64)
    module, other, shared = pairs[:, counts.data >= least_shared]
    union = np.bincount(labels[labels >= 0])[module] + np.bincount(sets.indices)[other] - shared
    jaccard = shared / union
    order = np.lexsort((other, -jaccard, module))
    best = order[np.unique(module[order], return_index=True)[1]]
    return Closest(module[best], other[best], shared[best], jaccard[best])
