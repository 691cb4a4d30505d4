"""GraphFuse (Papalexakis, Akoglu and Ienco, 2013)."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from nfcce.errors import InputError
from nfcce.methods.adjacency import to_csr32, weighted_sum
from nfcce.methods.comparators.base import LeastSquares, argmax_labels, squared_norm
from nfcce.methods.kernels.dense import inner, product
from nfcce.progress import progress


@dataclass(eq=False, kw_only=True)
class GraphFuse(LeastSquares):
    """Write the genes x genes x layers tensor X as n_modules sparse terms of rank one:

        minimise |X - sum_r s_r a_r o b_r o c_r|^2 + sparsity (|a|_1 + |b|_1 + |c|_1),

    with a, b and c from 0 to 1, and s from 0 to the largest entry of X. X's mean edge weight is 1,
    as in an unweighted network. A gene goes to the term in which its a is largest.

    Parameters
    ----------
    sparsity : the penalty on the factors' entries. Too much shrinks them to zero.
    """

    sparsity: float = 0.01

    def _factorise(
        self, layers: list[csr_array], weights: np.ndarray, start: np.ndarray
    ) -> np.ndarray:
        """Decompose the tensor of the layers, and return the factor a."""
        unit = sum(layer.nnz for layer in layers) / sum(layer.sum() for layer in layers)
        tensor = [to_csr32(a * (unit * np.sqrt(w))) for a, w in zip(layers, weights, strict=True)]
        decomposition = Decomposition(tensor, start / start.max(axis=0))
        explained = 0.0
        self.n_iter_, self.converged_ = 0, False
        with progress("graphfuse", self.max_iter, "rounds") as advance:
            while self.n_iter_ < self.max_iter and not self.converged_:
                previous, explained = explained, decomposition.improve(self.sparsity)
                self.converged_ = abs(explained - previous) <= self.tol * abs(explained)
                self.n_iter_ += 1
                advance(1)
        self.objective_ = sum(map(squared_norm, tensor)) - explained

        a = decomposition.a * (decomposition.strength > 0)
        if not a.any():
            raise InputError(
                f"a sparsity of {self.sparsity:g} shrinks GraphFuse's factors to zero. Lower it."
            )
        return _fill_from_neighbours(a, weighted_sum(layers, weights))

    def _assign_labels(
        self, embedding: np.ndarray, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        return argmax_labels(embedding)


class Decomposition:
    """The factors a, b and c and the strengths s, improved by clipped coordinate descent."""

    def __init__(self, tensor: list[csr_array], start: np.ndarray) -> None:
        self.tensor = tensor
        self.limit = max(layer.max() for layer in tensor)
        self.a, self.b = start.copy(), start.copy()
        self.c = np.ones((len(tensor), start.shape[1]), np.float32)
        self.strength = np.zeros(start.shape[1], np.float32)
        self._fit_strength(self._projections(), inner(start, start) ** 2)

    def improve(self, sparsity: float) -> float:
        """Update a, b, c and s in turn. Return how far the objective is below that of no terms."""
        scaled = self.c * self.strength
        for own, other in ((self.a, self.b), (self.b, self.a)):
            linear = np.zeros_like(own)
            for layer, row in zip(self.tensor, scaled, strict=True):
                linear += product(layer, other) * row
            _coordinate_descent(
                own, linear - sparsity / 2, inner(other, other) * (scaled.T @ scaled), 1
            )

        projections = self._projections()
        overlap = inner(self.a, self.a) * inner(self.b, self.b)
        gram = overlap * np.outer(self.strength, self.strength)
        _coordinate_descent(self.c, projections * self.strength - sparsity / 2, gram, 1)
        penalty = sparsity * sum(x.sum(dtype=np.float64) for x in (self.a, self.b, self.c))
        return float(self._fit_strength(projections, overlap) - penalty)

    def _projections(self) -> np.ndarray:
        """Compute a_r' X_i b_r, with shape (layers, terms)."""
        return np.array([np.einsum("gr,gr->r", self.a, product(x, self.b)) for x in self.tensor])

    def _fit_strength(self, projections: np.ndarray, overlap: np.ndarray) -> float:
        """Update s, and return the squared error that the terms remove."""
        linear, gram = np.sum(projections * self.c, axis=0), overlap * (self.c.T @ self.c)
        _coordinate_descent(self.strength[None], linear[None], gram, self.limit)
        return float(self.strength @ (2 * linear - gram @ self.strength))


def _coordinate_descent(x: np.ndarray, linear: np.ndarray, gram: np.ndarray, limit: float) -> None:
    """Lower tr(x gram x') - 2 tr(pull' x) in place, a column at a time, from 0 to `limit`."""
    for r, row in enumerate(gram):
        step = (linear[:, r] - x @ row) / max(row[r], 1e-20)
        x[:, r] = np.clip(x[:, r] + step, 0, limit)


def _fill_from_neighbours(a: np.ndarray, network: csr_array) -> np.ndarray:
    """Give the genes that are in no term their neighbours' terms, so none is lost to sparsity."""
    while True:
        empty = np.flatnonzero(~a.any(axis=1))
        borrowed = network[empty] @ a
        if not borrowed.any():
            return a
        a[empty] = borrowed
