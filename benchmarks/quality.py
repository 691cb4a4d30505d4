"""Multiscale beside its peers on real references: modules, damaged layers, and complexes.

    python benchmarks/quality.py [TABLE...]

The tables are: set-aside, screens, modules, thinned, sparse, damaged, simulated and complexes.
"""

import sys
from collections.abc import Callable, Sequence
from functools import cache, partial
from unittest.mock import patch

import complexes
import data
import numpy as np
from scipy.sparse import csr_array

from nfcce.methods import communities
from nfcce.methods.registry import create
from nfcce.methods.rewiring import rewired
from nfcce.scores.agreement import reference_ami

SEEDS = range(3)  # Of 10 draws from the reference each.
PEERS = ("infomap", "leiden")
FUSED = " on multiscale's graph"
MAIN = (*data.REAL, "ecolinet", "human-bertwalk", "yeast-biogrid", "yeast-krogan-extended")
SET_ASIDE = ("ecolinet", "yeast-collins", "yeast-gavin")  # No default is ever tuned on these.
SCREENS = ("ecoli-screens", "worm")  # In view for the layer weights and the sparse rule.
SIMULATED = ("simulated-3000x3-6000", "simulated-3000x3-20000")

Layers = list[csr_array]
CONDITIONS: dict[str, Callable[[Layers, np.random.Generator], Layers]] = {
    "as given": lambda layers, _: layers,
    "thinned to mean degree 3": lambda layers, rng: data.thinned(layers, 3, rng),
    "thinned to mean degree 1": lambda layers, rng: data.thinned(layers, 1, rng),
    "rewired copies added": lambda layers, rng: layers + [rewired(x, rng) for x in layers],
    "copies with shuffled ids added": lambda layers, rng: (
        layers + [data.shuffled(x, rng) for x in layers]
    ),
}


@cache
def networks(name: str, condition: str) -> data.Data:
    layers, references = data.load(name)
    return CONDITIONS[condition](layers, np.random.default_rng(0)), references


def modules(layers: Layers, method: str) -> np.ndarray:
    if method.endswith(FUSED):
        graph = create("multiscale").fit(layers)._graph
        with patch.object(communities, "average", return_value=graph):  # Not normalised again.
            return create(method.removesuffix(FUSED)).fit_predict([graph])
    return create(method).fit_predict(layers)


@cache
def scores(name: str, condition: str, method: str) -> np.ndarray:
    """The mean AMI with each reference, then the share of genes in modules of 3 or more."""
    layers, references = networks(name, condition)
    labels = modules(layers, method)
    sizes = np.bincount(labels[labels >= 0])
    ami = [np.mean([reference_ami(labels, x, seed) for seed in SEEDS]) for x in references.values()]
    return np.array([*ami, sizes[sizes >= 3].sum() / len(labels)])


def table(names: Sequence[str], *conditions: str, fused: bool = False) -> None:
    """A row for each reference. The lead is over the better peer on the mean of the layers."""
    methods = ["multiscale", *PEERS, *(peer + FUSED for peer in PEERS if fused)]

    def show(label: str, row: np.ndarray) -> None:
        cells = [f"{value:.3f}" for value in row[:-1]]
        lead = f"{row[0] - row[-1]:+.3f} ({row[0] / row[-1] - 1:+.1%})"
        print(f"| {label} | {' | '.join(cells)} | {lead} |", flush=True)

    for condition in conditions:
        complexes.header(condition, *methods, "lead")
        rows, shares = [], []
        for name in names:
            *amis, share = np.array([scores(name, condition, method) for method in methods]).T
            shares.append(share)
            for reference, ami in zip(networks(name, condition)[1], amis, strict=True):
                rows.append(np.append(ami, ami[1 : 1 + len(PEERS)].max()))
                show(f"{name} {reference}", rows[-1])
        show("mean", np.mean(rows, axis=0))
        least = " | ".join(f"{share:.0%}" for share in np.min(shares, axis=0))
        print(f"| least share of genes in modules of 3 or more | {least} | |", flush=True)


TABLES: dict[str, Callable[[], None]] = {
    "set-aside": partial(table, SET_ASIDE, "as given", fused=True),
    "screens": partial(table, SCREENS, "as given", fused=True),
    "modules": partial(table, MAIN, "as given", fused=True),
    "thinned": partial(table, data.REAL, "thinned to mean degree 3"),
    "sparse": partial(table, ["yeast-biogrid"], "thinned to mean degree 1"),
    "damaged": partial(table, data.REAL[:1], *list(CONDITIONS)[-2:]),
    "simulated": partial(table, SIMULATED, "as given"),
    "complexes": complexes.table,
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(TABLES):
        sys.exit(f"There is no table {unknown.pop()}. Choose from: {', '.join(TABLES)}.")
    for name in sys.argv[1:] or TABLES:
        TABLES[name]()
