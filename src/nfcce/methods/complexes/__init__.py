"""Find overlapping protein complexes, with a false discovery rate from rewired layers."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from nfcce.methods.adjacency import as_layer, has_edges, weighted_sum
from nfcce.methods.complexes.decoys import false_discovery_rates, rewired_copies
from nfcce.methods.complexes.search import cohesive_sets
from nfcce.methods.kernels import parallel
from nfcce.methods.multiscale import Multiscale

MAX_FDR = 1 / 3
MAX_FDR_OF_BEST = 0.05  # Unless the best complexes reach this rate, the whole list may be a fluke.


def find_complexes(
    model: Multiscale, layers: Sequence[csr_array], threads: int | None = None
) -> tuple[list[np.ndarray], np.ndarray]:
    """Find overlapping complexes in the layers that `model` was fitted on, in the same order.

    Returns each complex's gene indices and its score, by descending score and then cohesion. The
    score is 1 minus a false discovery rate: at 0.95, rewired layers yield 5 sets as cohesive for
    every 100 real ones.
    """
    weights = model.layer_weights_
    with parallel.threads(threads):
        used = [i for i in model._order if weights[i] > 0]  # Sorted by content, as in the fit.
        checked = parallel.parallel_map(lambda i: as_layer(layers[i], f"layers[{i}]"), used)
        return find_complexes_in_layers(
            checked, weights[used], np.random.default_rng(model.random_state)
        )


def find_complexes_in_layers(
    layers: list[csr_array], weights: np.ndarray, rng: np.random.Generator
) -> tuple[list[np.ndarray], np.ndarray]:
    """Find complexes as `find_complexes` does, in checked layers with edges and weights above 0."""
    if not layers:
        return [], np.zeros(0)
    # Scale each layer midway between equal weight per edge, where a dense layer drowns the rest,
    # and equal weight per gene, where a few stray edges do.
    scales = [layer.data.sum() / np.sqrt(layer.nnz * has_edges(layer).sum()) for layer in layers]
    weights = weights / weights.max() / scales
    graph = weighted_sum(layers, weights)
    mean_weight = float(graph.data.mean())
    graph.data /= mean_weight
    decoy, copies = rewired_copies(layers, weights / mean_weight, rng)
    (sets, cohesion), (_, decoy_cohesion) = parallel.parallel_map(cohesive_sets, [graph, decoy])

    rates = false_discovery_rates(cohesion, decoy_cohesion, copies)
    if not (rates <= MAX_FDR_OF_BEST).any():
        return [], np.zeros(0)
    kept = np.flatnonzero(rates <= MAX_FDR)
    sets = sets[kept].sorted_indices()
    return [sets.indices[start:end] for start, end in pairwise(sets.indptr)], 1 - rates[kept]
