"""How many of multiscale's modules are supported and stable, in real networks and in noise.

python benchmarks/support.py
"""

import data
import numpy as np
from scipy.sparse import csr_array

from nfcce.analysis.modules.stability import STABLE, stability
from nfcce.data.loaded import Data
from nfcce.data.multiplex import Multiplex
from nfcce.data.partition import Partition
from nfcce.methods.registry import create
from nfcce.methods.rewiring import rewired
from nfcce.scores.support import support

SIZES = ((3, 4), (5, 9), (10, np.inf))


def row(title: str, layers: list[csr_array]) -> None:
    labels = create("multiscale").fit_predict(layers)
    held = np.any([support(layer, labels).supports for layer in layers], axis=0)
    sizes = np.bincount(labels[labels >= 0])
    groups = (held[(sizes >= least) & (sizes <= most)] for least, most in SIZES)
    print(f"| {title} | {' | '.join(f'{group.sum()} of {len(group)}' for group in groups)} |")


def stable_row(title: str, layers: list[csr_array]) -> None:
    """Print how many of the supported modules of 3 or more genes are also stable."""
    model, genes = create("multiscale"), list(map(str, range(layers[0].shape[0])))
    modules = Partition.numbered(genes, model.fit_predict(layers))
    multiplex = Multiplex(genes, {str(i): x for i, x in enumerate(layers)}, [1.0] * len(layers))
    held = np.any([support(layer, modules.labels).supports for layer in layers], axis=0)
    found = stability({"module": modules.labels}, Data(multiplex), model, 5)
    values = np.array(found.values)[held & (modules.sizes >= 3)]
    print(f"| {title} | {len(values)} | {np.mean(values >= STABLE):.0%} |", flush=True)


if __name__ == "__main__":
    rng = np.random.default_rng(0)
    for name in data.REAL:
        layers = data.load(name)[0]
        row(name, layers)
        row(f"{name}, rewired", [rewired(layer, rng) for layer in layers])
    for name in (*data.REAL, "ecolinet", "human-bertwalk", *data.CLUSTERONE):
        stable_row(name, data.load(name)[0])
    for samples, least in ((12, 0.7), (8, 0.8)):
        r = np.corrcoef(rng.normal(size=(2000, samples))) - np.eye(2000)
        stable_row(f"simulated noise, {samples} samples, r > {least}", [csr_array(r * (r > least))])
