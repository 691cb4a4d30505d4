"""The eight factorisations, as the matrix G that pulls the factor H.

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
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from nfcce.methods.adjacency import weighted_sum

TINY = np.float32(1e-24)


class Solution(NamedTuple):
    factor: csr_array
    objective: float  # The trace term, tr(H'G), which the solvers maximise.
    rounds: int
    converged: bool


@dataclass
class Problem:
    rule: str
    layers: list[csr_array]
    weights: np.ndarray
    prior: csr_array | None = None  # F
    cores: dict[int, np.ndarray] = field(default_factory=dict)  # The latest S_i.

    @cached_property
    def total(self) -> csr_array:
        return weighted_sum(self.layers, self.weights)

    @cached_property
    def _prior_transposed(self) -> csr_array:
        assert self.prior is not None
        return self.prior.T.tocsr()

    def linear(self) -> "Problem":
        """The nearest problem whose G is linear in H, for finding a start."""
        return self if self.rule in ("snmf", "pnmf") else replace(self, rule="snmf")

    def terms(self, h: Any, algebra: ModuleType) -> Iterator[tuple[Any, Any]]:
        """Pairs whose products add up to G. `algebra` is `dense` or `sparse`, as H is."""
        weighted = zip(self.layers, self.weights.astype(np.float32), strict=True)
        if self.rule == "snmf":
            yield self.total, h
        elif self.rule == "pnmf":
            for layer, weight in weighted:
                yield layer, weight * algebra.product(layer, h)
        else:
            gram = algebra.full_inner(h, h)
            inverse = _inverse(gram) if self.rule == "ssnmtf" else None
            for i, (layer, weight) in enumerate(weighted):
                pulled = algebra.product(layer, h)
                links = algebra.full_inner(h, pulled)
                links = (links + links.T) / 2
                if inverse is None:
                    core = self.cores.get(i, links) + np.float32(1e-12)
                    core = core * links / np.maximum(gram @ core @ gram, TINY)
                else:
                    core = inverse @ links @ inverse
                self.cores[i] = core
                yield pulled, algebra.from_array(weight * core)
        if self.prior is not None:
            yield self.prior, algebra.product(self._prior_transposed, h)


def _inverse(gram: np.ndarray) -> np.ndarray:
    # The ridge matters only where a column of H has died or repeats another.
    return np.linalg.inv(gram + 1e-6 * np.eye(len(gram))).astype(np.float32)
