"""Compare a network with a random copy in which every gene keeps its number of partners.

These tests judge the input, so their random numbers are fixed: no verdict hangs on the seed.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, triu

from nfcce.methods.adjacency import as_layer, average, content_order, normalise
from nfcce.methods.kernels.sparse import row_dots

SAMPLE = 20_000  # Edges examined in each layer.
SWAPS = 10  # Tries for each edge.
STRUCTURED, NOT_REWIRED = 3, 3.5  # Standard errors.


class Mean(NamedTuple):
    value: float
    error: float

    def z_score(self, by_chance: "Mean") -> float:
        return (self.value - by_chance.value) / (np.hypot(self.error, by_chance.error) + 1e-6)


def has_structure(layers: list[csr_array]) -> bool:
    """Test whether linked genes share more partners, or more layers, than they do once rewired."""
    rng = np.random.default_rng(0)
    checked = [as_layer(layer, "a layer") for layer in layers if layer.nnz]
    layers = [checked[i] for i in content_order(checked, np.ones(len(checked)))]
    smallest = [min(layers, key=lambda layer: layer.nnz)]
    # A real network shows it in one layer and after one swap, which spares most of the work.
    for some, swaps in ((smallest, 1), (layers, 1), (layers, SWAPS)):
        copies = [rewired(layer, rng, swaps) for layer in some]
        if _triangles(some, rng).z_score(_triangles(copies, rng)) > STRUCTURED:
            return True
    return False


def looks_rewired(layer: csr_array) -> bool:
    """Test whether a checked layer has as many triangles and squares as its rewired copy.

    A screen of baits against preys has fewer triangles than chance gives, and more squares.
    """
    rng = np.random.default_rng(0)
    copy = rewired(layer, rng)
    triangles = _triangles([layer], rng).z_score(_triangles([copy], rng))
    squares = _squares(layer, rng).z_score(_squares(copy, rng))
    return max(abs(triangles), abs(squares)) < NOT_REWIRED


def rewired(layer: csr_array, rng: np.random.Generator, swaps: int = SWAPS) -> csr_array:
    """Put the same degrees and weights on random edges, by swapping the ends of pairs of edges."""
    half, n = triu(layer, format="coo"), layer.shape[0]
    ends = np.array(half.coords, np.int64)
    for _ in range(swaps):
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


def _triangles(layers: list[csr_array], rng: np.random.Generator) -> Mean:
    """Measure what else joins the two genes of an edge: shared partners, and other layers."""
    total = average(layers, np.ones(len(layers)))
    samples = []
    for layer in layers:
        a, b, weights = _some_edges(triu(normalise(layer), format="csr"), rng)
        elsewhere = np.maximum(total[a, b] - weights / len(layers), 0)
        samples.append([np.sqrt(row_dots(total, a, b) + elsewhere), weights / weights.mean()])
    ties, weights = np.hstack(samples).astype(np.float64)
    return _weighted_mean(ties, weights, together=3)


def _squares(layer: csr_array, rng: np.random.Generator) -> Mean:
    """Measure how often two partners of one gene share another partner as well."""
    links = csr_array((np.ones_like(layer.data), layer.indices, layer.indptr), shape=layer.shape)
    a, b, _ = _some_edges(links, rng)
    c = links.indices[rng.integers(links.indptr[b], links.indptr[b + 1])]
    others = (row_dots(links, a, c) - 1) * (a != c)
    return _weighted_mean(np.sqrt(others), np.ones(len(others)), together=2)


def _some_edges(layer: csr_array, rng: np.random.Generator) -> tuple[np.ndarray, ...]:
    edges = layer.tocoo()
    drawn = np.sort(rng.choice(edges.nnz, min(edges.nnz, SAMPLE), replace=False))
    return edges.row[drawn], edges.col[drawn], edges.data[drawn]


def _weighted_mean(values: np.ndarray, weights: np.ndarray, together: int) -> Mean:
    """Average by weights with a mean of 1. Like a triangle's edges, values come `together`."""
    mean = weights @ values / len(values)
    spread = float(np.linalg.norm(weights * (values - mean)))
    return Mean(mean, together**0.5 * spread / len(values))
