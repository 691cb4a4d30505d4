"""How far to trust each layer, judged from the networks alone."""

import numpy as np
from scipy.sparse import csr_array, triu

from nfcce.methods.adjacency import weighted_sum
from nfcce.methods.kernels import sparse

SAMPLE = 20_000  # Edges examined in each layer.


def trust_in(layers: list[csr_array], rng: np.random.Generator) -> np.ndarray:
    """A weight from 0 to 1 for each normalised layer.

    An edge is borne out by the neighbours that its genes share, in any layer, and by the same
    edge in other layers. A layer's own triangles count, so it need not resemble the others.
    Any layer with a third of the best layer's signal is trusted in full.
    """
    weights = np.ones(len(layers))
    for _ in range(2):  # Noisy layers blur the first verdict on the others, but not the second.
        total = weighted_sum(layers, weights)
        signal = np.array(
            [_signal(*pair, total, rng) for pair in zip(layers, weights, strict=True)]
        )
        if signal.any():
            weights = np.minimum(3 * signal / signal.max(), 1)
        if weights.min() == 1:
            break
    return weights


def _signal(layer: csr_array, weight: float, total: csr_array, rng: np.random.Generator) -> float:
    """The share of the edges' support that rewired edges would not have had."""
    edges = triu(layer, format="coo")
    sample = np.sort(rng.choice(edges.nnz, min(edges.nnz, SAMPLE), replace=False))
    ends, shares = np.array(edges.coords)[:, sample], edges.data[sample] / edges.data[sample].sum()
    a, b = np.where(rng.random(len(sample)) < 0.5, ends, ends[::-1])

    def support(a: np.ndarray, b: np.ndarray) -> np.ndarray:
        elsewhere = np.maximum(total[a, b] - np.float32(weight) * layer[a, b], 0)
        # The root keeps a few pairs of small degree from deciding the mean.
        return np.sqrt(sparse.row_dots(total, a, b) + elsewhere) * (a != b)

    found, rewired = support(a, b), support(a, rng.permutation(b))
    excess = shares @ (found - rewired)
    error = np.linalg.norm(shares * (found - rewired - excess))
    return float((excess - 2 * error) / (shares @ found)) if excess > 2 * error else 0.0
