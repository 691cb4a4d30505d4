"""Overlapping protein complexes, kept as far as they outnumber what rewired layers yield."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from nfcce.methods.adjacency import as_layer, has_edges, weighted_sum
from nfcce.methods.complexes.chance import false_discovery_rates, rewired_copies
from nfcce.methods.complexes.search import cohesive_sets
from nfcce.methods.kernels import parallel
from nfcce.methods.multiscale import Multiscale

MOST_BY_CHANCE = 1 / 3
CONVINCING = 0.05  # Unless the best complexes reach this rate, the whole list may be a fluke.


def find_complexes(
    model: Multiscale, layers: Sequence[csr_array], threads: int | None = None
) -> tuple[list[np.ndarray], np.ndarray]:
    """Each complex's gene numbers and its score, by falling score and then falling cohesion.

    `layers` are those that `model` was fitted on, in the same order. The score is 1 minus a false
    discovery rate: at 0.95, rewired layers yield 5 sets as cohesive for every 100 real ones.
    """
    used = [i for i in model._order if model.layer_weights_[i] > 0]
    if not used:
        return [], np.zeros(0)
    with parallel.threads(threads):
        checked = parallel.parallel_map(lambda i: as_layer(layers[i], f"layers[{i}]"), used)
        # A layer's typical gene has the same say, whether it has few partners or many.
        weights = model.layer_weights_[used] / model.layer_weights_.max()
        weights /= [layer.data.sum() / has_edges(layer).sum() for layer in checked]
        graph = weighted_sum(checked, weights)
        unit = float(graph.data.mean())
        graph.data /= unit
        sets, cohesion = cohesive_sets(graph)
        rng = np.random.default_rng(model.random_state)
        decoy, copies = rewired_copies(checked, weights / unit, rng)
        rates = false_discovery_rates(cohesion, cohesive_sets(decoy)[1], copies)
    if not (rates <= CONVINCING).any():
        return [], np.zeros(0)
    kept = np.count_nonzero(rates <= MOST_BY_CHANCE)
    return [np.sort(genes) for genes in np.split(sets.indices, sets.indptr[1:])[:kept]], 1 - rates[
        :kept
    ]
