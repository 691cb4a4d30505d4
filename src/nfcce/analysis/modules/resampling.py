"""Draw a random part of the data: of a network's edges, and of an expression table's samples."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array, triu

from nfcce.analysis.expression.design import Design
from nfcce.analysis.expression.neighbours import layer_of
from nfcce.data.expression import Expression, Samples
from nfcce.data.multiplex import Multiplex
from nfcce.data.partition import indicator
from nfcce.methods.adjacency import as_layer, content_order

KEPT = 0.8  # Of the edges, the samples or the subjects.
FEWEST_SUBJECTS = 3  # With fewer, the samples are drawn.


def resample(
    multiplex: Multiplex, tables: Sequence[Expression], samples: Samples, rng: np.random.Generator
) -> tuple[Multiplex, list[Expression]]:
    """Return the resampled layers, and the table behind each layer of co-expression.

    Such a layer is made anew, since dropping its edges would keep the noise that made them.
    """
    checked = {name: as_layer(layer, name) for name, layer in multiplex.layers.items()}
    order = content_order(list(checked.values()), multiplex.weights)  # The same draws in any order.
    table_of = {layer: table for table in tables for layer in table.layers}
    layers, parts = {}, []
    for name in (list(checked)[at] for at in order):
        if name in table_of:
            parts.append(part := _some_samples(table_of[name], name, samples, rng))
            layers[name] = _over(multiplex.genes, layer_of(part), part.genes)
        else:
            layers[name] = some_edges(checked[name], rng)
    weights = [multiplex.weights[at] for at in order]
    return replace(multiplex, layers=layers, weights=weights), parts


def some_edges(layer: csr_array, rng: np.random.Generator) -> csr_array:
    """Keep each edge with the chance KEPT."""
    half = triu(layer, format="csr")
    half.data = half.data * (rng.random(half.nnz) < KEPT)
    return half + half.T


def _some_samples(
    table: Expression, layer: str, samples: Samples, rng: np.random.Generator
) -> Expression:
    """Keep a share of the layer's subjects, each with all its samples."""
    part = table.of_layer(layer)
    subjects = Design.of(part, samples).subjects
    if subjects is None or subjects.max() + 1 < FEWEST_SUBJECTS:
        subjects = np.arange(len(part.samples))
    count = subjects.max() + 1
    kept = rng.permutation(count)[: min(round(KEPT * count), count - 1)]
    return part.of_layer(layer, np.flatnonzero(np.isin(subjects, kept)))


def _over(genes: list[str], layer: csr_array, own_genes: list[str]) -> csr_array:
    """Lay a layer over a longer list of genes."""
    row_of = {gene: row for row, gene in enumerate(own_genes)}
    place = indicator(np.array([row_of.get(gene, -1) for gene in genes]))
    return place @ layer @ place.T
