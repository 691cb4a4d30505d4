"""The ranking of genes from a list against its peers, and its test of coherence on noise.

python benchmarks/lists.py
"""

import time
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import data
import numpy as np
from list_peers import GeneMania, Walk
from scipy.sparse import csr_array

from nfcce import Multiscale, read_networks
from nfcce.analysis.gene_lists.coherence import coherence
from nfcce.analysis.gene_lists.features import PreparedLayers, prepare
from nfcce.analysis.gene_lists.ranking import rank
from nfcce.io.gene_sets.annotations import read_annotations
from nfcce.io.sources import SetSource

# The constants of the ranking were chosen on other draws of the tasks marked *.
TASKS = (
    "yeast-bionic KEGG *",
    "yeast-bionic GO",
    "human-bertwalk KEGG *",
    "human-multiome Hallmark",
    "human-multiome Orphanet *",
)
FURTHER = ("ecolinet EcoCyc", "yeast-biogrid MIPS", "human-bertwalk Hallmark")
# These go in gene-sets/ of the mirror. See docs/benchmarks.md for their addresses.
FILES = {
    "Hallmark": "h.all.v7.0.symbols.gmt",
    "Orphanet": "table_disease_gene_assoc_orphanet_genetic.tsv",
}
DRAWS, SETS, DEPTH, NULLS = 3, 40, 500, 200

load = cache(data.load)


@cache
def graphs(name: str) -> PreparedLayers:
    layers = load(name)[0]
    return prepare(layers, Multiscale().fit(layers).layer_weights_)


@cache
def sets(name: str, key: str) -> csr_array:
    if key not in FILES:
        return load(name)[1][key].sized(10, 300).matrix.T.tocsr()
    paths = [file.path for file in data.files(name).layers]
    source = SetSource(Path(paths[0]).parents[1] / "gene-sets" / FILES[key])
    return read_annotations(source, read_networks(paths).genes).sized(10, 300).matrix.T.tocsr()


def trials(name: str, key: str) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Four fifths of a set, and the hidden fifth."""
    rng, known = np.random.default_rng(0), sets(name, key)
    for _ in range(DRAWS):
        for chosen in rng.permutation(known.shape[0])[:SETS]:
            genes = rng.permutation(np.sort(known[[chosen]].indices))
            yield np.sort(genes[len(genes) // 5 :]), genes[: len(genes) // 5]


def average_precision(ranked: np.ndarray, hidden: np.ndarray) -> float:
    ranks = np.flatnonzero(np.isin(ranked[:DEPTH], hidden)) + 1
    return float((np.arange(1, len(ranks) + 1) / ranks).sum() / len(hidden))


def at_its_best(peer: type[Walk | GeneMania], name: str, key: str) -> float:
    """A peer gets the setting that turns out best on this very task."""
    method, found = peer(load(name)[0]), defaultdict(list)
    for members, hidden in trials(name, key):
        for setting, scores in method(members):
            ranked = np.argsort(-scores, kind="stable")
            found[setting].append(average_precision(ranked[~np.isin(ranked, members)], hidden))
    return max(float(np.mean(values)) for values in found.values())


def quality(tasks: tuple[str, ...]) -> None:
    print("\n| task | walk | GeneMANIA | nfcce | ratio | coherent | if so | if not |")
    ratios, rng = [], np.random.default_rng(0)
    for task in tasks:
        name, key = task.split()[:2]
        ready, lists = graphs(name), list(trials(name, key))
        ours = np.array([average_precision(rank(ready, x).genes, hidden) for x, hidden in lists])
        trusted = np.array([coherence(ready, x, rng).coherent for x, _ in lists])
        peers = [at_its_best(peer, name, key) for peer in (Walk, GeneMania)]
        ratios.append(ours.mean() / max(peers))
        cells = [f"{x:.3f}" for x in (*peers, ours.mean())]
        cells += [f"{ratios[-1]:.2f}", f"{trusted.mean():.0%}"]
        cells += [f"{x.mean():.3f}" if len(x) else "" for x in (ours[trusted], ours[~trusted])]
        print(f"| {task} | {' | '.join(cells)} |", flush=True)
    print(f"Geometric mean of the ratios: {np.exp(np.log(ratios).mean()):.2f}")


def calibration(name: str) -> None:
    """Lists of 5 to 100 genes, drawn from all genes and from the 5% with most partners."""
    ready, rng = graphs(name), np.random.default_rng(0)
    by_degree = np.argsort(-sum(np.diff(layer.indptr) for layer in ready.layers), kind="stable")
    cells = []
    for pool in (by_degree, by_degree[: ready.genes // 20]):
        lists = [np.sort(rng.choice(pool, n, replace=False)) for n in rng.integers(5, 101, NULLS)]
        start = time.process_time()
        called = sum(coherence(ready, members, rng).coherent for members in lists)
        tested = time.process_time()
        for members in lists:
            rank(ready, members)
        cells.append(f"{called} of {NULLS}")
        cells += [f"{x / NULLS:.3f}" for x in (time.process_time() - tested, tested - start)]
    print(f"| {name} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    quality(TASKS)
    quality(FURTHER)
    print("\n| called coherent | random | s to rank | s to test | hubs | s to rank | s to test |")
    for name in ("yeast-bionic", "human-bertwalk", "human-multiome"):
        calibration(name)


if __name__ == "__main__":
    main()
