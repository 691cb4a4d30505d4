"""Complexes against ClusterONE, MCL and multiscale's modules; then on noise, and their cost.

python benchmarks/complexes.py
"""

import shutil
import subprocess
import time
from collections.abc import Sequence
from functools import cache

import data
import numpy as np
from scipy.sparse import csr_array, triu

from nfcce.data.partition import indicator
from nfcce.io.gene_sets.annotations import read_sets
from nfcce.methods.adjacency import as_layer, average
from nfcce.methods.complexes import find_complexes, find_complexes_in_layers
from nfcce.methods.multiscale import Multiscale
from nfcce.methods.rewiring import rewired
from nfcce.scores.matching import match

GROUPS = (
    data.CLUSTERONE,
    ("yeast-bionic", "ecolinet", "mouse-tissues"),
    ("human-bertwalk", "human-multiome"),
)
COMPLEXES = {"MIPS", "SGD", "IntAct", "EcoCyc", "CORUM"}
# Composite and precision of version 1.0 at its defaults. They were measured elsewhere.
CLUSTERONE = {
    "yeast-collins": (1.913, 0.453),
    "yeast-gavin": (1.788, 0.405),
    "yeast-krogan-core": (1.590, 0.211),
    "yeast-krogan-extended": (1.435, 0.232),
    "yeast-biogrid": (1.293, 0.230),
    "yeast-bionic": (1.153, 0.182),
    "ecolinet": (0.846, 0.070),
    "mouse-tissues": (0.388, 0.045),
}
UNKNOWN = (np.nan, np.nan)

load = cache(data.load)


@cache
def references(name: str) -> list[csr_array]:
    """The distinct complexes that have 3 to 100 of their genes, and half, in the network."""
    matrices = []
    for key, file in data.files(name).references.items():
        if key in COMPLEXES:
            whole, seen = (
                read_sets(file),
                load(name)[1][key].sized(3, 100),
            )
            sizes = dict(zip(whole.terms, whole.matrix.sum(axis=0), strict=True))
            members = zip(seen.terms, seen.matrix.T.tolil().rows, strict=True)
            kept = {tuple(genes) for term, genes in members if 2 * len(genes) >= sizes[term]}
            matrices.append(as_matrix(sorted(kept), len(seen.genes)))
    return matrices


def as_matrix(sets: Sequence[Sequence[int] | np.ndarray], genes: int) -> csr_array:
    starts, members = np.cumsum([0, *map(len, sets)]), np.concatenate([np.zeros(0, int), *sets])
    return csr_array((np.ones(len(members)), members, starts), shape=(len(sets), genes)).T.tocsr()


def mcl(layers: list[csr_array]) -> csr_array:
    """At inflation 2, on the mean of the normalised layers."""
    half = triu(average(layers, np.ones(len(layers))), format="coo")
    edges = "".join(f"{a}\t{b}\t{w}\n" for a, b, w in zip(*half.coords, half.data, strict=True))
    command = ["mcl", "-", "--abc", "-I", "2", "-o", "-"]
    lines = subprocess.run(command, input=edges, capture_output=True, text=True, check=True).stdout
    return as_matrix([np.array(line.split(), int) for line in lines.splitlines()], half.shape[0])


def judged(name: str, sets: csr_array) -> np.ndarray:
    """The composite and the precision, as means over the references."""
    sets = sets[:, np.flatnonzero(sets.sum(axis=0) >= 3)]
    matches = [match(sets, reference) for reference in references(name)]
    return np.mean([(found.composite, found.precision) for found in matches], axis=0)


def captured(sets: csr_array, reference: csr_array) -> int:
    """How many references have a Jaccard index of 0.5 or more with some set."""
    shared = (reference.T @ sets).tocoo()
    either = reference.sum(axis=0)[shared.row] + sets.sum(axis=0)[shared.col] - shared.data
    return len(set(shared.row[2 * shared.data >= either]))


@cache
def fitted(name: str) -> tuple[csr_array, np.ndarray, csr_array, float]:
    """Complexes, their scores, the modules, and the complexes' time over the fit's."""
    layers, clique = load(name)[0], [csr_array(np.ones((9, 9)))]
    find_complexes(Multiscale().fit(clique), clique)  # Loads the kernels.
    start = time.process_time()
    model = Multiscale(n_jobs=1).fit(layers)
    middle = time.process_time()
    sets, scores = find_complexes(model, layers, threads=1)
    cost = (time.process_time() - middle) / (middle - start)
    return as_matrix(sets, len(model.labels_)), scores, indicator(model.labels_), cost


def header(*columns: str) -> None:
    print(f"\n| {' | '.join(columns)} |\n|---{'|--:' * (len(columns) - 1)}|")


def table(groups: Sequence[Sequence[str]] = GROUPS) -> None:
    def show(name: str, row: Sequence[Sequence[float]] | np.ndarray) -> None:
        cells = ["" if np.isnan(a) else f"{a:.3f} ({b:.3f})" for a, b in row]
        print(f"| {name} | {' | '.join(cells)} |", flush=True)

    header("composite (precision)", "complexes", "ClusterONE", "MCL", "multiscale's modules")
    for names in groups:
        rows = []
        for name in names:
            complexes, _, modules, _ = fitted(name)
            given = CLUSTERONE.get(name, UNKNOWN)
            with_mcl = shutil.which("mcl") and name in CLUSTERONE  # It takes minutes on human.
            peer = judged(name, mcl(load(name)[0])) if with_mcl else UNKNOWN
            rows.append([judged(name, complexes), given, peer, judged(name, modules)])
            show(name, rows[-1])
        show("**mean**", np.mean(rows, axis=0))
    count = captured(fitted("yeast-bionic")[0], references("yeast-bionic")[0])
    print(f"\nIntAct complexes captured on yeast-bionic: {count}")


def checks(groups: Sequence[Sequence[str]] = GROUPS) -> None:
    """Whether a higher score is a better complex, whether noise passes, and the time."""
    header(
        "sets (precision)",
        "score 0.95 or more",
        "lower",
        "on rewired layers",
        "time over the fit's",
    )
    for name in (name for names in groups for name in names):
        sets, scores, _, cost = fitted(name)
        parts = [sets[:, np.flatnonzero(kept)] for kept in (scores >= 0.95, scores < 0.95)]
        cells = [f"{part.shape[1]:,} ({judged(name, part)[1]:.2f})" for part in parts]
        rng = np.random.default_rng(1)
        noise = [as_layer(rewired(layer, rng), name) for layer in load(name)[0]]
        # Were the weights learned, noise might be turned away before the search.
        passed = len(find_complexes_in_layers(noise, np.ones(len(noise)), rng)[0])
        print(f"| {name} | {' | '.join(cells)} | {passed} | {cost:.2f} |", flush=True)


if __name__ == "__main__":
    table()
    checks()
