"""Modules of natural sizes, from factors at several k."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, hstack, vstack

from nfcce.data.partition import by_falling_size, indicator
from nfcce.methods.adjacency import compact, entry_rows, has_edges, normalise, weighted_sum
from nfcce.methods.base import Method
from nfcce.methods.kernels import sparse
from nfcce.methods.multiscale.linkage import link
from nfcce.methods.multiscale.map_equation import split_unlinked
from nfcce.methods.multiscale.trust import trust_in
from nfcce.methods.solvers import sparse_solver
from nfcce.methods.solvers.problem import Problem
from nfcce.progress import progress

GENES_PER_COLUMN = (5, 10, 20, 40, 80, 160)
FEWEST_COLUMNS = 8  # With fewer, unrelated genes share a column by force.
ROUNDS = 10
PROFILE_WIDTH = 32


@dataclass(eq=False, kw_only=True)
class Multiscale(Method):
    """Join genes whose factors agree across scales. It needs no k, and learns layer weights.

    Parameters
    ----------
    similarity : the mean cosine down to which genes are joined. Higher gives smaller modules.
    learn_weights : multiply the given layer weights by how far each layer can be trusted.

    Attributes
    ----------
    hierarchy_ : (genes, 5) nested labels, from fine to coarse. The middle column is `labels_`.
    factor_ : (genes, columns) each gene's unit-length profile over all scales, sparse.
    embedding_ : the same as a NumPy array, which is large: it has 0.4 columns for each gene.

    The other parameters and attributes are those of `Method`.
    """

    similarity: float = 0.55
    learn_weights: bool = True

    @property
    def embedding_(self) -> np.ndarray:
        return self.factor_.toarray()

    def _fit(self, layers: list[csr_array], weights: np.ndarray) -> np.ndarray:
        rng = np.random.default_rng(self.random_state)
        # Padding the degrees keeps thinly measured genes from outweighing well-measured ones.
        layers = [normalise(layer, padding=1.0) for layer in layers]
        if self.learn_weights:
            weights = weights * trust_in(layers, rng)
            self.layer_weights_[self._order] = weights
        graph = normalise(weighted_sum(layers, weights), padding=0.25)
        points = self.factor_ = _profiles(graph, rng)

        tree = [np.arange(graph.shape[0])]
        for floor in np.linspace(1, self.similarity, 10)[1:]:
            tree.append(link(points, graph, tree[-1], floor))
        self._graph, self._tree = graph, tree[1:]  # The tree holds nested labels, fine first.
        labels = _follow_majority(graph, points, split_unlinked(graph, tree[1:]))

        levels = [labels * len(labels) + tree[3], labels * len(labels) + tree[6], labels]
        for share in (0.7, 0.4):
            levels.append(link(points, graph, levels[-1], share * self.similarity))
        self.hierarchy_ = np.column_stack([_without_loners(level) for level in levels])
        self.membership_ = _closeness(points, labels)
        return self.hierarchy_[:, 2]


def _profiles(graph: csr_array, rng: np.random.Generator) -> csr_array:
    """The unit rows of A H at each scale, side by side. Each scale starts from the last."""
    problem, genes = Problem("snmf", [graph], np.ones(1)), int(has_edges(graph).sum())
    h, parts = sparse_solver.pairs(graph, rng), []
    with progress("multiscale", len(GENES_PER_COLUMN), "scales") as advance:
        for size in GENES_PER_COLUMN:
            h = sparse_solver.merge_down(problem, h, max(genes // size, FEWEST_COLUMNS))
            factor = sparse_solver.refine(problem, h, ROUNDS, sparse_solver.TOLERANCE).factor
            parts.append(sparse.unit_rows(sparse.product(graph, factor, PROFILE_WIDTH)))
            advance(1)
    return sparse.unit_rows(compact(hstack(parts, format="csr")))


def _follow_majority(graph: csr_array, points: csr_array, labels: np.ndarray) -> np.ndarray:
    """Move each gene to the module, if any, that has most of its edges, weighted by cosine."""
    votes = graph.copy()
    votes.data *= sparse.row_dots(points, entry_rows(graph), graph.indices)
    for _ in range(2):
        best = sparse.product(votes, compact(indicator(labels)), 1)
        genes = np.flatnonzero(has_edges(best))
        # Two genes must not swap for each other's label, so only modules of 3 or more attract.
        moves = (best.data > votes.sum(axis=1)[genes] / 2) & (np.bincount(labels)[best.indices] > 2)
        labels = labels.copy()
        labels[genes[moves]] = best.indices[moves]
    return by_falling_size(labels)


def _closeness(points: csr_array, labels: np.ndarray) -> np.ndarray:
    """The cosine of each gene with the mean of its module."""
    centres = sparse.unit_rows(compact(indicator(labels).T) @ points)
    genes = np.argsort(labels, kind="stable")
    cosine = np.empty(len(labels))
    cosine[genes] = sparse.row_dots(vstack([points, centres]), len(labels) + labels[genes], genes)
    return np.minimum(cosine, 1)


def _without_loners(labels: np.ndarray) -> np.ndarray:
    labels = by_falling_size(labels)
    return np.where(np.bincount(labels)[labels] > 1, labels, -1)
