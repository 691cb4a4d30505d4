"""Combine the layers into one graph, with more weight on edges that other evidence confirms."""

import numpy as np
from scipy.sparse import csr_array

from nfcce.methods.adjacency import entry_rows, has_edges, normalise, to_csr32, weighted_sum
from nfcce.methods.kernels import sparse
from nfcce.methods.kernels.parallel import parallel_map

SPARSE_DEGREE = 4  # Up to this mean degree, even true partners seldom share a neighbour.
SATURATING_DEGREE = 8  # Above this mean degree, more edges give a layer no more weight.


def combine_layers(layers: list[csr_array], weights: np.ndarray) -> csr_array:
    """Sharpen and normalise each layer, and combine them into one normalised graph.

    Layers with a weight of 0 are left out.
    """
    kept = np.flatnonzero(weights)
    mean_degrees = np.array([layers[i].nnz / has_edges(layers[i]).sum() for i in kept])
    powers = np.clip(np.log2(mean_degrees / SPARSE_DEGREE), 0, 1.5)
    # Padding the degrees keeps thinly measured genes from outweighing well-measured ones.
    roots = parallel_map(
        lambda item: normalise(sharpen(layers[item[0]], item[1]), padding=2.0).sqrt(),
        zip(kept, powers, strict=True),
    )
    # Normalised, a gene's one edge would count as much as another layer's ten. But the error of a
    # mean falls with the root of the number of its terms.
    layer_weights = weights[kept] * np.sqrt(np.minimum(mean_degrees, SATURATING_DEGREE))
    # Screens seldom make the same mistake, so an edge that two have found is worth more than
    # their sum. Adding roots gives it up to twice that, and leaves any other edge as it is.
    combined = weighted_sum(roots, np.sqrt(layer_weights / layer_weights.mean())).power(2)
    return normalise(combined, padding=0.25)


def sharpen(layer: csr_array, power: float) -> csr_array:
    """Multiply each edge by a power of the cosine of its two genes' neighbourhoods.

    A gene counts as its own neighbour.
    """
    if not power:
        return layer
    sizes = np.diff(layer.indptr) + 1
    rank = np.argsort(np.argsort(sizes, kind="stable"))
    rows = entry_rows(layer)
    once = rank[rows] > rank[layer.indices]  # Each edge once, so that the shorter row is scanned.
    a, b = rows[once], layer.indices[once]
    binary = csr_array((np.ones_like(layer.data), layer.indices, layer.indptr), shape=layer.shape)
    cosine = (sparse.row_dots(binary, a, b) + 2) / np.sqrt(sizes[a].astype(np.float32) * sizes[b])
    one_way = to_csr32(csr_array((layer.data[once] * cosine**power, (a, b)), shape=layer.shape))
    return to_csr32(one_way + one_way.T)
