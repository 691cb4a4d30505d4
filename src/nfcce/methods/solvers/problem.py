"""The eight factorisations, each defined by the matrix G in the update of the factor H.

G is the gradient of the trace term that the solvers maximise, up to a constant factor.

    rule      G for layers A_i with weights w_i
    snmf      sum w_i A_i H
    pnmf      sum w_i A_i A_i H
    snmtf     sum w_i A_i H S_i     S_i >= 0, by a multiplicative update
    ssnmtf    sum w_i A_i H S_i     S_i by least squares

Step 2 adds F F' H, where F holds the scaled step-1 factors side by side.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import ModuleType
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from nfcce.methods.adjacency import Matrix, weighted_sum

TINY = np.float32(1e-24)


class Solution(NamedTuple):
    """A factor H, and how the solver that found it ended."""

    factor: csr_array
    objective: float  # The trace term, tr(H'G), which the solvers maximise.
    rounds: int
    converged: bool


@dataclass
class Problem:
    """The update rule and the data of one factorisation."""

    rule: str
    layers: list[csr_array]
    weights: np.ndarray
    fusion_factor: csr_array | None = None  # F, in step 2 only.
    cores: dict[int, np.ndarray] = field(default_factory=dict)  # The latest S_i.

    @cached_property
    def layer_sum(self) -> csr_array:
        return weighted_sum(self.layers, self.weights)

    @cached_property
    def _fusion_factor_transposed(self) -> csr_array:
        assert self.fusion_factor is not None
        return self.fusion_factor.T.tocsr()

    def linearised(self) -> "Problem":
        """Return the nearest problem whose G is linear in H, for finding a start."""
        return self if self.rule in ("snmf", "pnmf") else replace(self, rule="snmf")

    def gradient_terms(self, h: Matrix, backend: ModuleType) -> Iterator[tuple[Matrix, Matrix]]:
        """Yield pairs of matrices whose products add up to G, and update the S_i.

        `backend` is the module `kernels.dense` or `kernels.sparse`, to match H.
        """
        weighted = zip(self.layers, self.weights.astype(np.float32), strict=True)
        if self.rule == "snmf":
            yield self.layer_sum, h
        elif self.rule == "pnmf":
            for layer, weight in weighted:
                yield layer, weight * backend.product(layer, h)
        else:
            gram = backend.dense_inner(h, h)
            inverse = _inverse(gram) if self.rule == "ssnmtf" else None
            for i, (layer, weight) in enumerate(weighted):
                a_h = backend.product(layer, h)
                h_a_h = backend.dense_inner(h, a_h)
                h_a_h = (h_a_h + h_a_h.T) / 2
                if inverse is None:
                    core = self.cores.get(i, h_a_h) + np.float32(1e-12)
                    core = core * h_a_h / np.maximum(gram @ core @ gram, TINY)
                else:
                    core = inverse @ h_a_h @ inverse
                self.cores[i] = core
                yield a_h, backend.from_array(weight * core)
        if self.fusion_factor is not None:
            yield self.fusion_factor, backend.product(self._fusion_factor_transposed, h)


def _inverse(gram: np.ndarray) -> np.ndarray:
    # The ridge matters only where a column of H has died or repeats another.
    return np.linalg.inv(gram + 1e-6 * np.eye(len(gram))).astype(np.float32)
