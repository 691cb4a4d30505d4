"""Co-regularised graph clustering (Cheng and others, 2013), for layers over the same genes."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from nfcce.methods.adjacency import to_csr32, weighted_sum
from nfcce.methods.comparators.base import LeastSquares, argmax_labels, squared_norm
from nfcce.methods.kernels.dense import inner, product
from nfcce.progress import progress

MIN_ENTRY = np.float32(1e-10)  # Zeros never move under the update, and denormals are slow.
WARM_START_ROUNDS = 500


@dataclass(eq=False, kw_only=True)
class CGC(LeastSquares):
    """Fit a non-negative factor H_i to each layer, with the layers scaled to unit norm:

        minimise sum w_i |A_i - H_i H_i'|^2 + coupling sum_{i<j} w_i w_j |H_i - H_j|^2.

    A gene goes to its largest entry in the mean of the H_i.

    Parameters
    ----------
    coupling : how strongly the layers' factors are drawn together.
    """

    coupling: float = 1.0

    def _factorise(
        self, layers: list[csr_array], weights: np.ndarray, start: np.ndarray
    ) -> np.ndarray:
        """Fit the factor of each layer, and return their weighted mean."""
        layers = [to_csr32(layer / np.sqrt(squared_norm(layer))) for layer in layers]
        # Each factor is held back by all the others, so together they move very slowly.
        # Hence they start from the best factor for all layers to share.
        shared = [start]
        mean = weighted_sum(layers, weights / weights.sum())
        self._iterate([mean], np.ones(1, np.float32), shared, WARM_START_ROUNDS)

        factors = shared * len(layers)
        self._iterate(layers, weights, factors, self.max_iter)
        self.objective_ = float(weights.sum()) - explained(layers, weights, factors, self.coupling)
        return _weighted_total(factors, weights) / weights.sum()

    def _iterate(
        self, layers: list[csr_array], weights: np.ndarray, factors: list[np.ndarray], limit: int
    ) -> None:
        """Update `factors` in place, until they converge or for `limit` rounds."""
        self.n_iter_, self.converged_ = 0, False
        current = 0.0
        with progress("cgc", limit, "rounds") as advance:
            while self.n_iter_ < limit and not self.converged_:
                update(layers, weights, factors, self.coupling)
                previous, current = current, explained(layers, weights, factors, self.coupling)
                self.converged_ = abs(current - previous) <= self.tol * abs(current)
                self.n_iter_ += 1
                advance(1)

    def _assign_labels(
        self, embedding: np.ndarray, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        return argmax_labels(embedding)


def update(
    layers: list[csr_array], weights: np.ndarray, factors: list[np.ndarray], coupling: float
) -> None:
    """Multiply each H_i in turn by the fourth root of the ratio of its gradient's two parts."""
    total = _weighted_total(factors, weights)
    for i, (layer, weight, h) in enumerate(zip(layers, weights, factors, strict=True)):
        others = np.maximum(total - weight * h, 0)
        numerator = product(layer, h) + coupling / 2 * others
        denominator = product(h, inner(h, h)) + coupling / 2 * (weights.sum() - weight) * h
        factors[i] = np.maximum(h * np.sqrt(np.sqrt(numerator / denominator)), MIN_ENTRY)
        total = others + weight * factors[i]


def explained(
    layers: list[csr_array], weights: np.ndarray, factors: list[np.ndarray], coupling: float
) -> float:
    """Compute how far the objective is below its value for factors of zeros."""
    mean = _weighted_total(factors, weights) / weights.sum()
    value = 0.0
    for layer, weight, h in zip(layers, weights, factors, strict=True):
        fit = 2 * np.sum(h * product(layer, h)) - np.sum(inner(h, h) ** 2)
        value += float(weight * (fit - coupling * weights.sum() * np.sum((h - mean) ** 2)))
    return value


def _weighted_total(factors: list[np.ndarray], weights: np.ndarray) -> np.ndarray:
    terms = (weight * h for weight, h in zip(weights, factors, strict=True))
    return sum(terms, np.zeros_like(factors[0]))
