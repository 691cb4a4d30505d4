"""How many of multiscale's modules have a supporting layer, in real networks and in noise.

python benchmarks/support.py
"""

import data
import numpy as np
from scipy.sparse import csr_array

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


if __name__ == "__main__":
    rng = np.random.default_rng(0)
    for name in data.REAL:
        layers = data.load(name)[0]
        row(name, layers)
        row(f"{name}, rewired", [rewired(layer, rng) for layer in layers])
