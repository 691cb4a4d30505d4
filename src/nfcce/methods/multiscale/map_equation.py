"""Choose among a tree's clusters by the map equation (Rosvall and Bergstrom 2008)."""

from itertools import pairwise

import numpy as np
from scipy.sparse import coo_array
from scipy.special import xlogy

from nfcce.data.partition import by_falling_size


def split_by_map_equation(edges: coo_array, tree: list[np.ndarray]) -> np.ndarray:
    """Split each top cluster of a tree into its branches, where the map equation prefers them.

    A coarse factor must lump small, well-separated modules together. Where it has, the branches
    describe a random walk more briefly than the whole. `edges` has each edge once, and `tree`
    holds nested labels, fine first.
    """
    a, b = np.array(edges.coords, np.intp)
    flow = edges.data / edges.data.sum(dtype=float) / 2
    visit_rates = np.bincount(a, flow, edges.shape[0]) + np.bincount(b, flow, edges.shape[0])

    def cluster_terms(labels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return each cluster's own term of the equation, and the flow that leaves it."""
        source, visits = labels[a], np.bincount(labels, visit_rates)
        inside = np.flatnonzero(source == labels[b])
        exits = np.maximum(visits - 2 * np.bincount(source[inside], flow[inside], len(visits)), 0)
        visits += exits
        return xlogy(visits, visits) - 2 * xlogy(exits, exits), exits

    def description_length(labels: np.ndarray) -> float:
        code_lengths, exits = cluster_terms(labels)
        return code_lengths.sum() + xlogy(exits.sum(), exits.sum())

    # One term, q log q of the total exit flow q, depends on all clusters at once. Replacing it by
    # its tangent at a guess of q lets each cluster be chosen on its own.
    levels = [cluster_terms(labels) for labels in tree]
    guesses = np.geomspace(max(levels[-1][1].sum(), 1e-3), 1, 6)
    choices = (
        _cheapest_cut(tree, [own + (1 + np.log(q)) * exits for own, exits in levels])
        for q in guesses
    )
    return min(choices, key=description_length)


def _cheapest_cut(tree: list[np.ndarray], costs: list[np.ndarray]) -> np.ndarray:
    """Return the labels of the cut with the lowest total cost, given each level's cluster costs."""
    chosen, best_cost = tree[0], costs[0]
    for (children, clusters), whole_cost in zip(pairwise(tree), costs[1:], strict=True):
        parent = np.empty(len(best_cost), int)
        parent[children] = clusters
        split_cost = np.bincount(parent, best_cost)
        chosen = np.where((whole_cost <= split_cost)[clusters], clusters + chosen.max() + 1, chosen)
        best_cost = np.minimum(whole_cost, split_cost)
    return by_falling_size(chosen)
