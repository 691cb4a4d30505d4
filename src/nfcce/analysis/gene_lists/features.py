"""The features by which genes are ranked: their paths to a list, in each layer."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from nfcce.methods.adjacency import as_layer, content_order, entry_rows, normalise, weighted_sum

DEGREE_STEP = 1.25  # Degrees within this ratio count as alike.


@dataclass(frozen=True)
class PreparedLayers:
    """The layers as the ranking needs them, worked out once for any number of lists."""

    layers: list[csr_array]  # Normalised, and then weighted.
    total: csr_array  # Their sum,
    normalised: csr_array  # and the same normalised again.
    degrees: np.ndarray  # (layers, genes) the logarithm of the number of partners.
    strengths: np.ndarray  # (layers, genes) S, where S.T @ S is `total` with its edges rewired.
    spread: np.ndarray  # (genes,) the length of each row of `total`.
    strata: np.ndarray  # (genes,) alike in degree and in their main layer. Hubs come first.

    @property
    def genes(self) -> int:
        return self.total.shape[0]


def prepare(given: Sequence[csr_array], weights: Sequence[float]) -> PreparedLayers:
    """Normalise and weight the layers, and group the genes by degree for the null model."""
    # Padding the degrees keeps thinly measured genes from outweighing well-measured ones.
    checked = [as_layer(layer, "a layer") for layer in given]
    layers = [
        normalise(layer, padding=1.0) * np.float32(weight / max(weights))
        for layer, weight in zip(checked, weights, strict=True)
    ]
    for layer in layers:
        layer.eliminate_zeros()
    order = content_order(checked, weights)
    total = weighted_sum([layers[i] for i in order], np.ones(len(layers)))
    partners = np.array([np.diff(layer.indptr) for layer in layers])
    sums = np.array([layer.sum(axis=1) for layer in layers])
    degree_bins = (np.log1p(partners.sum(axis=0)) / np.log(DEGREE_STEP)).astype(int)
    return PreparedLayers(
        layers,
        total,
        normalise(total, padding=0.25),
        np.log1p(partners).astype(np.float32),
        sums / np.sqrt(np.maximum(sums.sum(axis=1, keepdims=True), 1e-30)),
        np.sqrt(np.maximum(total.multiply(total).sum(axis=1), 1e-30)),
        np.unique(sums[order].argmax(axis=0) - degree_bins * len(layers), return_inverse=True)[1],
    )


def within(
    background: np.ndarray | None, strata: np.ndarray, members: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return a background's genes, their strata with none empty, and the members' places in it."""
    if background is None:
        return np.arange(len(strata)), strata, members
    renumbered = np.unique(strata[background], return_inverse=True)[1]
    return background, renumbered, np.searchsorted(background, members)


def path_weights(graph: csr_array, members: np.ndarray) -> np.ndarray:
    """Sum the weight of each gene's paths to the list, of one edge and of two.

    A member's paths to itself are left out, so it is seen as it would be from outside the list.
    """
    rows = graph[members]
    one = np.bincount(rows.indices, rows.data, graph.shape[0]).astype(np.float32)
    two = graph @ one
    two[members] = np.bincount(
        entry_rows(rows), rows.data * (one[rows.indices] - rows.data), len(members)
    )
    return np.array([one, two])


def links(
    prepared: PreparedLayers, genes: np.ndarray, members: np.ndarray
) -> tuple[np.ndarray, ...]:
    """Return the genes' edge weight to each member and in each layer, and their links.

    For a gene with no edge to the list, they are those of its paths through a shared partner.
    """
    rows, theirs = prepared.total[genes], prepared.total[members]
    by_member = rows[:, members].toarray()
    linked = np.count_nonzero(by_member, axis=1)
    by_member[linked == 0] = (rows[np.flatnonzero(linked == 0)] @ theirs.T).toarray()
    ends = np.column_stack([np.bincount(members, minlength=prepared.genes), theirs.sum(axis=0)])
    by_layer = [np.where(linked, *(layer[genes] @ ends).T) for layer in prepared.layers]
    return by_member, np.transpose(by_layer), linked
