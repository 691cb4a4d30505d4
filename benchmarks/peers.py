"""The fastest peers at their quickest usual settings, each named after the package it needs.

A peer is imported first, and then timed from the layers to the labels, as our methods are.
"""

from collections.abc import Callable

import numpy as np
from scipy.sparse import coo_array, csr_array, triu

from nfcce.methods.adjacency import average

RESOLUTION = 10

Peer = Callable[[coo_array], np.ndarray]


def edges(layers: list[csr_array]) -> coo_array:
    """Each edge of the mean of the normalised layers, once."""
    return triu(average(layers, np.ones(len(layers))), format="coo").astype(np.float64)


def leiden() -> Peer:
    import igraph

    def cluster(half: coo_array) -> np.ndarray:
        graph = igraph.Graph(half.shape[0], np.column_stack(half.coords))
        found = graph.community_leiden(
            "modularity", half.data.tolist(), resolution=RESOLUTION, n_iterations=3
        )
        return np.array(found.membership)

    return cluster


def plm() -> Peer:
    import networkit

    def cluster(half: coo_array) -> np.ndarray:
        graph = networkit.Graph(half.shape[0], weighted=True)
        graph.addEdges((half.data, tuple(ends.astype(np.uint64) for ends in half.coords)))
        found = networkit.community.PLM(graph, gamma=RESOLUTION).run()
        return np.array(found.getPartition().getVector())

    return cluster


def two_level_infomap() -> Peer:
    import infomap

    def cluster(half: coo_array) -> np.ndarray:
        search = infomap.Infomap(two_level=True, num_trials=1, silent=True)
        search.add_links(np.column_stack([*half.coords, half.data]))
        modules, labels = search.run().modules(), np.full(half.shape[0], -1)
        labels[list(modules)] = list(modules.values())
        return labels

    return cluster


PEERS = {"igraph-leiden": leiden, "networkit-plm": plm, "infomap-package": two_level_infomap}
