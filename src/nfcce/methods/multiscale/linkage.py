"""Average linkage by cosine, with no matrix of all pairs."""

import numpy as np
from scipy.sparse import csr_array, triu
from scipy.sparse.csgraph import connected_components

from nfcce.data.partition import indicator
from nfcce.methods.adjacency import compact
from nfcce.methods.kernels import sparse


def link(points: csr_array, graph: csr_array, labels: np.ndarray, floor: float) -> np.ndarray:
    """Merge clusters that share an edge of `graph`, while their mean cosine exceeds `floor`.

    The mean cosine of two clusters is the dot product of the means of their unit rows in
    `points`. Clusters that are each other's nearest merge whatever happens elsewhere, so each
    round merges all such pairs. `labels` runs from 0 with no gaps, as does the result.
    """
    members = compact(indicator(labels).T)
    sizes, neighbours = np.bincount(labels), triu(members @ graph @ members.T, 1, format="csr")
    means = sparse.diagonal(1 / sizes) @ members @ points
    a, b = neighbours.tocoo().coords
    cosine = sparse.row_dots(means, a, b)
    while (close := cosine > floor).any():
        # A merged cluster is no closer to a third than its closer half: far pairs stay far.
        a, b, cosine = a[close], b[close], cosine[close]
        into = _join_nearest(a, b, cosine, len(sizes))
        changed = np.bincount(into)[into] > 1
        stale = changed[a] | changed[b]

        merged_sizes = np.bincount(into, sizes)
        shares = csr_array((sizes / merged_sizes[into], (into, np.arange(len(into)))))
        means, sizes, labels = compact(shares) @ means, merged_sizes, into[labels]

        a, b = np.minimum(into[a], into[b]), np.maximum(into[a], into[b])
        new_a, new_b = np.divmod(np.unique((a * len(sizes) + b)[stale & (a != b)]), len(sizes))
        a, b = np.concatenate([a[~stale], new_a]), np.concatenate([b[~stale], new_b])
        cosine = np.concatenate([cosine[~stale], sparse.row_dots(means, new_a, new_b)])
    return labels


def _join_nearest(a: np.ndarray, b: np.ndarray, cosine: np.ndarray, n: int) -> np.ndarray:
    """New labels for n clusters. Ties all merge at once, or a hub would take a round a leaf."""
    best = np.zeros(n, np.float32)
    np.maximum.at(best, a, cosine)
    np.maximum.at(best, b, cosine)
    mutual = cosine >= np.maximum(best[a], best[b]) - 1e-6
    joined = csr_array((cosine[mutual], (a[mutual], b[mutual])), shape=(n, n))
    return connected_components(joined, directed=False)[1].astype(np.int64)
