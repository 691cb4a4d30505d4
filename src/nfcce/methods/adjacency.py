"""Checking, normalising and combining adjacency matrices."""

import hashlib
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from scipy.sparse import csr_array, sparray, spmatrix

from nfcce.errors import InputError

Matrix: TypeAlias = np.ndarray | sparray | spmatrix
Weights = Sequence[float] | np.ndarray


def to_csr32(matrix: Matrix) -> csr_array:
    """Convert to the one layout that the kernels are compiled for: float32 CSR, int32 indices."""
    result = csr_array(matrix, dtype=np.float32)
    result.indices = result.indices.astype(np.int32, copy=False)
    result.indptr = result.indptr.astype(np.int32, copy=False)
    return result


def entry_rows(matrix: csr_array) -> np.ndarray:
    """Return the row index of each stored entry."""
    return np.repeat(np.arange(matrix.shape[0], dtype=np.int32), np.diff(matrix.indptr))


def as_layer(matrix: Matrix, name: str) -> csr_array:
    """Check an adjacency matrix, and return a symmetric copy without self-loops.

    A pair given both ways keeps its larger weight. The weights are scaled to a maximum of 1. Errors
    call the matrix `name`.
    """
    try:
        layer = csr_array(matrix, dtype=np.float64, copy=True)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} is not a matrix of numbers ({error}).") from error
    if layer.ndim != 2 or layer.shape[0] != layer.shape[1]:
        raise InputError(f"{name} has shape {layer.shape}. Pass a list of square matrices.")
    layer.sum_duplicates()
    if not np.isfinite(layer.data).all():
        raise InputError(f"{name} has a missing or infinite weight. Set it to 0 for no edge.")
    if layer.data.min(initial=0) < 0:
        raise InputError(
            f"{name} has the negative weight {layer.data.min():g}. "
            "Set such weights to 0, or take absolute values."
        )
    layer.data[entry_rows(layer) == layer.indices] = 0
    layer.eliminate_zeros()
    # No method depends on a layer's unit. Scaling keeps every edge within float32's range.
    layer.data = np.maximum(layer.data / layer.data.max(initial=0), 1e-30)
    layer = to_csr32(layer)
    return to_csr32(layer.maximum(layer.T))


def content_order(layers: Sequence[csr_array], weights: Weights) -> list[int]:
    """Return the indices that sort checked layers by a hash of their content.

    Working in this order makes a result independent of the order in which the layers were given.
    """

    def key(i: int) -> tuple[bytes, float]:
        parts = (layers[i].indptr, layers[i].indices, layers[i].data)
        return hashlib.sha256(b"".join(part.tobytes() for part in parts)).digest(), weights[i]

    return sorted(range(len(layers)), key=key)


def has_edges(layer: csr_array) -> np.ndarray:
    """Mark the rows that have a stored entry."""
    return np.diff(layer.indptr) > 0


def normalise(layer: csr_array, padding: float = 0.0) -> csr_array:
    """Compute D^-1/2 A D^-1/2, with `padding` times the mean degree added to each degree."""
    rows = entry_rows(layer)
    degree = np.bincount(rows, layer.data, layer.shape[0]).astype(np.float64)
    degree += padding * degree.sum() / max(np.count_nonzero(degree), 1)
    values = layer.data / np.sqrt(degree[rows] * degree[layer.indices])
    return to_csr32(csr_array((values, layer.indices, layer.indptr), shape=layer.shape))


def weighted_sum(layers: Sequence[csr_array], weights: Weights) -> csr_array:
    """Add up the layers, each multiplied by its weight."""
    # Summing by halves copies each entry log(layers) times, not once for every later layer.
    if len(layers) == 1:
        return to_csr32(layers[0] * np.float32(weights[0]))
    half = len(layers) // 2
    return to_csr32(
        weighted_sum(layers[:half], weights[:half]) + weighted_sum(layers[half:], weights[half:])
    )


def average(layers: Sequence[csr_array], weights: np.ndarray) -> csr_array:
    """Compute the weighted mean of the normalised layers."""
    return weighted_sum([normalise(layer) for layer in layers], weights / weights.sum())
