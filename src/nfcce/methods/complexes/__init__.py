"""Overlapping protein complexes: small sets of genes whose edges stay among them."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from nfcce.methods.adjacency import as_layer, entry_rows, has_edges, weighted_sum
from nfcce.methods.complexes.growth import SMALLEST, distinct, grow
from nfcce.methods.kernels import parallel, sparse
from nfcce.methods.multiscale import Multiscale


def find_complexes(
    model: Multiscale, layers: Sequence[csr_array], threads: int | None = None
) -> tuple[list[np.ndarray], np.ndarray]:
    """Each complex's gene numbers and its score, by falling score.

    `layers` are those that `model` was fitted on, in the same order.
    """
    with parallel.threads(threads):
        used = [as_layer(layers[i], f"layers[{i}]") for i in model._order]
        graph = weighted_sum(used, model.layer_weights_[model._order])
        graph.data *= sparse.row_dots(model.factor_, entry_rows(graph), graph.indices)
        graph.data /= max(graph.data.mean(), 1e-30)
        strength = graph.sum(axis=1).astype(np.float64) + 2
        seeds = sparse.diagonal(np.ones(len(strength)))[np.flatnonzero(has_edges(graph))]
        sets = grow(graph, strength, seeds, 0.5)
    sets = sets[np.flatnonzero(np.diff(sets.indptr) >= SMALLEST)]
    inside = (sets @ graph).multiply(sets).sum(axis=1)
    scores = inside / (sets @ strength)
    order = np.argsort(-scores, kind="stable")
    order = order[distinct(sets[order].indptr, sets[order].indices, len(strength), 0.5)]
    order = order[scores[order] > 0.2]
    return [np.sort(sets.indices[sets.indptr[i] : sets.indptr[i + 1]]) for i in order], scores[
        order
    ]
