"""Recognise a sparse network, and merge its fragments by modularity.

Where most genes have one partner, the network is made of stars and chains. Genes of one module
then seldom share a neighbour, so their profiles differ, and linkage stops at fragments.
"""

import numpy as np
from scipy.sparse import csr_array

from nfcce.data.partition import by_falling_size, indicator
from nfcce.methods.adjacency import has_edges

# Modularity's modules grow with the graph. A resolution in proportion to it keeps their size.
GENES_PER_RESOLUTION = 400


def is_sparse(layers: list[csr_array]) -> bool:
    """Tell whether most genes with an edge have only one partner in all the layers together."""
    most = np.max([np.diff(layer.indptr) for layer in layers], axis=0)
    half = np.count_nonzero(most) / 2
    # The first test spares rich networks the sum of their layers.
    if np.count_nonzero(most == 1) <= half:
        return False
    return bool(np.count_nonzero(np.diff(sum(layers[1:], layers[0]).indptr) == 1) > half)


def merge_by_modularity(graph: csr_array, labels: np.ndarray) -> np.ndarray:
    """Merge modules for as long as that raises the modularity. No module is split.

    Each round merges the pairs of modules that gain more from each other than from any third.
    Components of under GENES_PER_RESOLUTION genes are left alone. `labels` run from 0 with no gaps.
    """
    from scipy.sparse.csgraph import connected_components  # Rich networks skip this import.

    resolution = has_edges(graph).sum() / GENES_PER_RESOLUTION
    shares = graph.astype(float) / graph.data.sum(dtype=float)
    degrees = shares.sum(axis=1)
    # Modularity would merge a small component whatever its wiring, and that looks stable in noise.
    components = connected_components(graph, directed=False)[1]
    large = np.bincount(components)[components] >= GENES_PER_RESOLUTION
    shares = csr_array(shares.multiply(large[:, None]))
    while True:
        members, totals = indicator(labels), np.bincount(labels, degrees)
        between = (members.T @ shares @ members).tocoo()
        a, b = between.coords
        gains = between.data - resolution * totals[a] * totals[b]
        gaining = np.flatnonzero((a < b) & (gains > 0))
        if not len(gaining):
            return by_falling_size(labels)
        # Ties go by the modules' numbers, so that the best pair of all is always mutual.
        gaining = gaining[np.lexsort((b[gaining], a[gaining], -gains[gaining]))]
        a, b, ranks = a[gaining], b[gaining], np.arange(len(gaining))
        best = np.full(len(totals), len(ranks))
        np.minimum.at(best, a, ranks)
        np.minimum.at(best, b, ranks)
        mutual = best[a] == best[b]
        merged = np.arange(len(totals))
        merged[b[mutual]] = a[mutual]
        labels = np.unique(merged, return_inverse=True)[1][labels]
