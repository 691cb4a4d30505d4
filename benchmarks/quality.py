"""Multiscale against its peers on real references: as given, thinned, and with noise added.

python benchmarks/quality.py [SEEDS]
"""

import sys
from functools import cache

import data
import numpy as np

from nfcce.methods.registry import create
from nfcce.scores.agreement import reference_ami
from nfcce.scores.structure import rewired

METHODS = ("multiscale", "infomap", "leiden", "csnmf")
SIMULATED = ("simulated-3000x3-6000", "simulated-3000x3-20000")


@cache
def networks(name: str, condition: str) -> data.Data:
    layers, references = data.load(name)
    rng = np.random.default_rng(0)
    if condition == "thinned to mean degree 3":
        layers = data.thinned(layers, 3, rng)
    elif condition == "3 rewired layers added":
        layers += [rewired(layer, rng) for layer in layers[:3]]
    return layers, references


def scores(name: str, condition: str, method: str, seeds: int) -> np.ndarray:
    """The mean AMI with each reference, then the share of genes in modules of 3 or more."""
    layers, references = networks(name, condition)
    rows = []
    for seed in range(seeds):
        labels = create(method, n_modules=300, random_state=seed).fit_predict(layers)
        sizes = np.bincount(labels[labels >= 0])
        ami = [reference_ami(labels, reference, seed) for reference in references.values()]
        rows.append([*ami, sizes[sizes >= 3].sum() / len(labels)])
    return np.mean(rows, axis=0)


def table(names: tuple[str, ...], condition: str, seeds: int) -> None:
    columns = [f"{name} {key}" for name in names for key in networks(name, condition)[1]]
    header = [condition, *columns, "mean", "least share in modules of 3 or more"]
    print(f"\n| {' | '.join(header)} |\n|---{'|--:' * (len(header) - 1)}|")
    for method in METHODS:
        found = [scores(name, condition, method, seeds) for name in names]
        ami = np.concatenate([row[:-1] for row in found])
        cells = [f"{value:.3f}" for value in (*ami, ami.mean())]
        print(f"| {method} | {' | '.join(cells)} | {min(x[-1] for x in found):.0%} |", flush=True)


if __name__ == "__main__":
    seeds = int(sys.argv[1]) if sys.argv[1:] else 3
    table(data.REAL, "as given", seeds)
    table(data.REAL, "thinned to mean degree 3", seeds)
    table(data.REAL[:1], "3 rewired layers added", seeds)
    table(SIMULATED, "as simulated", seeds)
