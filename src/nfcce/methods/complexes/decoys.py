"""Estimate false discovery rates from rewired networks, as decoys do for mass spectra."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from nfcce.methods.adjacency import entry_rows, to_csr32, weighted_sum

MIN_DECOY_EDGES = 10_000  # A smaller network is rewired several times, for a steadier count.
TAIL_SIZE = 20  # The best decoys, which show how fast their number falls with cohesion.
MAX_TAIL_INDEX = 3  # Ties among the decoys would make the fall look steeper than it is.


def rewired_copies(
    layers: Sequence[csr_array], weights: np.ndarray, rng: np.random.Generator
) -> tuple[csr_array, int]:
    """Return rewired copies of the layers' weighted sum as one block matrix, and their number.

    In each copy, each layer's edges have their ends paired at random. Loops are dropped. A pair
    that is drawn twice has both weights, which errs towards finding more by chance. Two hubs
    may be drawn dozens of times, so a pair is held to twice the heaviest edge.
    """
    n_genes, n_edges = layers[0].shape[0], sum(layer.nnz for layer in layers) // 2
    copies = max(MIN_DECOY_EDGES // max(n_edges, n_genes), 1)
    offsets = n_genes * np.arange(copies, dtype=np.int32)[:, None]
    shape = (n_genes * copies, n_genes * copies)
    uppers = []
    for layer in layers:
        rows = entry_rows(layer)
        a, b = rng.permuted(rows + offsets, axis=1).reshape(-1, 2).T
        values = np.tile(layer.data[rows < layer.indices], copies) * (a != b)
        upper = csr_array((values, (np.minimum(a, b), np.maximum(a, b))), shape=shape)
        upper.data = np.minimum(upper.data, 2 * layer.data.max())
        uppers.append(upper)
    upper = weighted_sum(uppers, weights)
    return to_csr32(upper + upper.T), copies


def false_discovery_rates(real: np.ndarray, decoys: np.ndarray, copies: int) -> np.ndarray:
    """Compute each real set's q-value: the lowest ratio of decoys to real sets that includes it.

    Both arrays hold positive cohesions in descending order. The decoys come from `copies` networks.
    """
    # Sparse networks without weights are full of ties, which must count despite rounding.
    as_good = np.searchsorted(-decoys, -real * (1 - 1e-4), side="right")
    # One more rewiring might have given one more decoy, but hardly far beyond the best one.
    pseudocount = np.minimum(decoys[0] / real, 1) ** _tail_index(decoys) if len(decoys) else 1
    rates = (as_good + pseudocount) / copies / np.searchsorted(-real, -real, side="right")
    return np.minimum.accumulate(rates[::-1])[::-1]


def _tail_index(decoys: np.ndarray) -> float:
    """Estimate the power of cohesion by which the number of better decoys falls (Hill 1975)."""
    if len(decoys) <= TAIL_SIZE:
        return 1
    excess = np.log(decoys[:TAIL_SIZE] / decoys[TAIL_SIZE]).mean()
    return 1 / float(np.clip(excess, 1 / MAX_TAIL_INDEX, 1))
