"""Whether a network has any more structure than its rewired copy."""

import numpy as np
from scipy.sparse import csr_array, triu

from nfcce.methods.adjacency import as_layer, average
from nfcce.methods.kernels.sparse import row_dots

SAMPLE = 20_000  # Edges examined.
SWAPS = 10  # Tries for each edge.
# The three edges of a triangle stand or fall together, so these count for about 3.
STANDARD_ERRORS = 5


def has_structure(layers: list[csr_array], seed: int = 0) -> bool:
    """Whether linked genes share more partners, or more layers, than they do once rewired."""
    rng = np.random.default_rng(seed)
    layers = [as_layer(layer, "a layer") for layer in layers if layer.nnz]
    found, error = _ties(layers, rng)
    by_chance, its_error = _ties([rewired(layer, rng) for layer in layers], rng)
    return bool(found - by_chance > STANDARD_ERRORS * np.hypot(error, its_error) + 1e-6)


def rewired(layer: csr_array, rng: np.random.Generator) -> csr_array:
    """The same degrees and weights on random edges, by swapping the ends of pairs of edges."""
    half, n = triu(layer, format="coo"), layer.shape[0]
    ends = np.array(half.coords, np.int64)
    for _ in range(SWAPS):
        ends = np.where(rng.random(half.nnz) < 0.5, ends, ends[::-1])
        pairs = rng.permutation(half.nnz)[: half.nnz // 2 * 2].reshape(2, -1)
        swapped = np.array([ends[0, pairs], ends[1, pairs[::-1]]])
        old, new = (x.min(axis=0) * n + x.max(axis=0) for x in (ends, swapped))
        _, kind, copies = np.unique(np.append(new, old), return_inverse=True, return_counts=True)
        is_new = copies[kind[: new.size]].reshape(new.shape) == 1
        allowed = (is_new & (swapped[0] != swapped[1])).all(axis=0)
        ends[:, pairs[:, allowed]] = swapped[:, :, allowed]
    half = csr_array((rng.permutation(half.data), tuple(ends)), shape=layer.shape)
    return half + half.T


def _ties(layers: list[csr_array], rng: np.random.Generator) -> tuple[float, float]:
    """What else ties an edge's genes, in partners and other layers: its mean, and the error."""
    total = average(layers, np.ones(len(layers)))
    samples = []
    for layer in layers:
        own = triu(average([layer], np.ones(1)), format="coo")
        drawn = np.sort(rng.choice(own.nnz, min(own.nnz, SAMPLE), replace=False))
        a, b, weights = own.row[drawn], own.col[drawn], own.data[drawn]
        elsewhere = np.maximum(total[a, b] - weights / len(layers), 0)
        samples.append([np.sqrt(row_dots(total, a, b) + elsewhere), weights / weights.mean()])
    ties, weights = np.hstack(samples).astype(np.float64)
    mean = weights @ ties / len(ties)
    return mean, float(np.linalg.norm(weights * (ties - mean))) / len(ties)
