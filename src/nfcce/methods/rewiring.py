"""Compare a network with a rewired copy: a random network with the same degrees.

These tests are about the input, so they use fixed random numbers and ignore the user's seed.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, triu

from nfcce.methods.adjacency import as_layer, average, content_order, normalise
from nfcce.methods.kernels.sparse import row_dots

SAMPLE_EDGES = 20_000  # Edges examined in each layer.
SWAPS_PER_EDGE = 10  # Tries for each edge.
MIN_Z_STRUCTURED = 3  # Above this z-score against a rewired copy, a network has structure.
MAX_Z_RANDOM = 3.5  # Below this one, a layer cannot be told from its rewired copy.


class Estimate(NamedTuple):
    """A sample mean and its standard error."""

    value: float
    error: float

    def z_score(self, null: "Estimate") -> float:
        return (self.value - null.value) / (np.hypot(self.error, null.error) + 1e-6)


def has_structure(layers: list[csr_array]) -> bool:
    """Test whether linked genes share more partners, or more layers, than they do once rewired."""
    rng = np.random.default_rng(0)
    checked = [as_layer(layer, "a layer") for layer in layers if layer.nnz]
    layers = [checked[i] for i in content_order(checked, np.ones(len(checked)))]
    smallest = [min(layers, key=lambda layer: layer.nnz)]
    # A real network shows it in one layer and after one swap, which spares most of the work.
    for subset, swaps in ((smallest, 1), (layers, 1), (layers, SWAPS_PER_EDGE)):
        copies = [rewired(layer, rng, swaps) for layer in subset]
        if _triangle_score(subset, rng).z_score(_triangle_score(copies, rng)) > MIN_Z_STRUCTURED:
            return True
    return False


def looks_random(layer: csr_array) -> bool:
    """Test whether a checked layer has as many triangles and squares as its rewired copy.

    A screen of baits against preys has fewer triangles than chance gives, and more squares.
    """
    rng = np.random.default_rng(0)
    copy = rewired(layer, rng)
    triangles = _triangle_score([layer], rng).z_score(_triangle_score([copy], rng))
    squares = _square_score(layer, rng).z_score(_square_score(copy, rng))
    return max(abs(triangles), abs(squares)) < MAX_Z_RANDOM


def rewired(layer: csr_array, rng: np.random.Generator, swaps: int = SWAPS_PER_EDGE) -> csr_array:
    """Put the same degrees and weights on random edges, by swapping the ends of pairs of edges."""
    upper, n = triu(layer, format="coo"), layer.shape[0]
    ends = np.array(upper.coords, np.int64)
    for _ in range(swaps):
        ends = np.where(rng.random(upper.nnz) < 0.5, ends, ends[::-1])
        pairs = rng.permutation(upper.nnz)[: upper.nnz // 2 * 2].reshape(2, -1)
        swapped = np.array([ends[0, pairs], ends[1, pairs[::-1]]])
        old, new = (x.min(axis=0) * n + x.max(axis=0) for x in (ends, swapped))
        _, edge_ids, counts = np.unique(
            np.append(new, old), return_inverse=True, return_counts=True
        )
        is_new = counts[edge_ids[: new.size]].reshape(new.shape) == 1
        allowed = (is_new & (swapped[0] != swapped[1])).all(axis=0)
        ends[:, pairs[:, allowed]] = swapped[:, :, allowed]
    upper = csr_array((rng.permutation(upper.data), tuple(ends)), shape=layer.shape)
    return upper + upper.T


def _triangle_score(layers: list[csr_array], rng: np.random.Generator) -> Estimate:
    """Measure what else joins the two genes of an edge: shared partners, and other layers."""
    total = average(layers, np.ones(len(layers)))
    samples = []
    for layer in layers:
        a, b, weights = _sample_edges(triu(normalise(layer), format="csr"), rng)
        in_other_layers = np.maximum(total[a, b] - weights / len(layers), 0)
        samples.append([np.sqrt(row_dots(total, a, b) + in_other_layers), weights / weights.mean()])
    scores, weights = np.hstack(samples).astype(np.float64)
    return _weighted_mean(scores, weights, group_size=3)


def _square_score(layer: csr_array, rng: np.random.Generator) -> Estimate:
    """Measure how often two partners of one gene share another partner as well."""
    binary = csr_array((np.ones_like(layer.data), layer.indices, layer.indptr), shape=layer.shape)
    a, b, _ = _sample_edges(binary, rng)
    c = binary.indices[rng.integers(binary.indptr[b], binary.indptr[b + 1])]
    other_partners = (row_dots(binary, a, c) - 1) * (a != c)
    return _weighted_mean(np.sqrt(other_partners), np.ones(len(other_partners)), group_size=2)


def _sample_edges(layer: csr_array, rng: np.random.Generator) -> tuple[np.ndarray, ...]:
    """Draw up to SAMPLE_EDGES entries, and return their rows, columns and weights."""
    edges = layer.tocoo()
    drawn = np.sort(rng.choice(edges.nnz, min(edges.nnz, SAMPLE_EDGES), replace=False))
    return edges.row[drawn], edges.col[drawn], edges.data[drawn]


def _weighted_mean(values: np.ndarray, weights: np.ndarray, group_size: int) -> Estimate:
    """Compute a weighted mean and its standard error. The weights must have a mean of 1.

    The values are correlated in groups of `group_size`, as the three edges of a triangle are.
    """
    mean = weights @ values / len(values)
    spread = float(np.linalg.norm(weights * (values - mean)))
    return Estimate(mean, group_size**0.5 * spread / len(values))
