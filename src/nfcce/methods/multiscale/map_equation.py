"""Choose among a tree's clusters by the map equation (Rosvall and Bergstrom 2008)."""

from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array
from scipy.special import xlogy

from nfcce.data.partition import by_falling_size
from nfcce.methods.adjacency import entry_rows


def split_unlinked(graph: csr_array, tree: list[np.ndarray]) -> np.ndarray:
    """Take each cluster of the tree's last level, or its branches if they are barely linked.

    A coarse factor must lump small, well-separated modules together. Where it has, the branches
    describe a random walk more briefly than the whole. `tree` holds nested labels, fine first.
    """
    rows, flow = entry_rows(graph), graph.data / graph.data.sum(dtype=np.float64)

    def terms(labels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each cluster's own term of the equation, and the flow that leaves it."""
        source, clusters = labels[rows], labels.max() + 1
        exits = np.bincount(source, flow * (source != labels[graph.indices]), clusters)
        visits = np.bincount(source, flow, clusters) + exits
        return xlogy(visits, visits) - 2 * xlogy(exits, exits), exits

    def length(labels: np.ndarray) -> float:
        own, exits = terms(labels)
        return own.sum() + xlogy(exits.sum(), exits.sum())

    # One term, q log q, ties all clusters together. Its tangent at a guess of q unties them.
    levels = [terms(labels) for labels in tree]
    guesses = np.geomspace(max(levels[-1][1].sum(), 1e-3), 1, 6)
    choices = (
        _cheapest(tree, [own + (1 + np.log(q)) * exits for own, exits in levels]) for q in guesses
    )
    return min(choices, key=length)


def _cheapest(tree: list[np.ndarray], costs: list[np.ndarray]) -> np.ndarray:
    chosen, least = tree[0], costs[0]
    for (branches, clusters), whole in zip(pairwise(tree), costs[1:], strict=True):
        parent = np.empty(len(least), int)
        parent[branches] = clusters
        apart = np.bincount(parent, least)
        chosen = np.where((whole <= apart)[clusters], clusters + chosen.max() + 1, chosen)
        least = np.minimum(whole, apart)
    return by_falling_size(chosen)
