"""How well each module survives when some edges are taken away."""

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Self

import numpy as np
from scipy.sparse import csr_array, triu

from nfcce.data.multiplex import Multiplex
from nfcce.data.partition import Partition, indicator
from nfcce.errors import InputError
from nfcce.io import store
from nfcce.io.files import StrPath
from nfcce.methods.adjacency import as_layer, content_order
from nfcce.progress import progress
from nfcce.scores.overlap import closest

if TYPE_CHECKING:
    from nfcce.methods.base import Method

EDGES_KEPT = 0.8


@dataclass(frozen=True)
class Stability:
    """Each module's Jaccard index with its closest refitted module, averaged over the refits."""

    refits: int = 0
    values: list[float] | None = None
    failure: str | None = None

    def save(self, path: StrPath) -> None:
        store.save(path, "stability", [], stability=asdict(self))

    @classmethod
    def load(cls, path: StrPath) -> Self:
        return cls(**store.load(path, "stability")[1]["stability"])


def stability(
    modules: Partition | None, multiplex: Multiplex, method: "Method", refits: int, seed: int = 0
) -> Stability:
    """Refit `method`, each time on a random share of every layer's edges."""
    if modules is None or not refits:
        return Stability()
    rng = np.random.default_rng(seed)
    total = np.zeros(len(modules.sizes))
    checked = [as_layer(layer, name) for name, layer in multiplex.layers.items()]
    order = content_order(checked, multiplex.weights)  # Each layer always meets the same draws.
    whole, weights = [checked[i] for i in order], [multiplex.weights[i] for i in order]
    with progress("Refitting on resampled edges", refits, "fits") as advance:
        for _ in range(refits):
            layers = [resample(layer, rng) for layer in whole]
            try:
                labels = method.fit_predict(layers, weights=weights)
            except InputError as error:  # Fewer edges may leave fewer genes than modules.
                return Stability(failure=str(error))
            found = closest(modules.labels, indicator(labels))
            total[found.module] += found.jaccard
            advance(1)
    return Stability(refits, (total / refits).tolist())


def resample(layer: csr_array, rng: np.random.Generator) -> csr_array:
    half = triu(layer, format="csr")
    half.data = half.data * (rng.random(half.nnz) < EDGES_KEPT)
    return half + half.T
