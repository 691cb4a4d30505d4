"""The paper's two series of simulated networks: two layers over two planted modules."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from nfcce.study.network import LabelledNetwork

MODULE_SIZE = 100


class EdgeProbabilities(NamedTuple):
    """The probability of an edge in one layer: within each module, and between the two."""

    within_first: float
    within_second: float
    between: float


class Series(NamedTuple):
    """A series of networks: what is varied, its levels, and the layers at a given level."""

    varied: str
    levels: list[float]
    layers: Callable[[float], list[EdgeProbabilities]]


SERIES = {
    "synth-c": Series(
        "Edge probability within the varied module",
        [step / 40 for step in range(2, 13)],
        lambda p: [EdgeProbabilities(p, 0.2, 0.05), EdgeProbabilities(0.2, p, 0.05)],
    ),
    "synth-n": Series(
        "Edge probability between modules, first layer",
        [step / 50 for step in range(1, 11)],
        lambda p: [EdgeProbabilities(0.3, 0.3, p), EdgeProbabilities(0.3, 0.3, 0.02)],
    ),
}


def simulate(series: str, level: float, seed: int) -> LabelledNetwork:
    """Draw one network of the series at this level, from a stochastic block model."""
    rng = np.random.default_rng([seed, round(1000 * level)])
    # Shuffled, so that no method can gain from how it breaks ties.
    modules = rng.permutation(np.repeat([0, 1], MODULE_SIZE))
    layers = []
    for first, second, between in SERIES[series].layers(level):
        probabilities = np.array([[first, between], [between, second]])[np.ix_(modules, modules)]
        edges = np.triu(rng.random(probabilities.shape) < probabilities, 1)
        layers.append(csr_array(edges | edges.T, dtype=np.float32))
    return LabelledNetwork(layers, modules.astype(str), k=2)
