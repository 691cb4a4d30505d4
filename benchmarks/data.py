"""The networks that the benchmarks run on."""

import os
import sys
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array, triu

from nfcce.analysis.load import load_networks, load_references
from nfcce.data.gene_sets import GeneSets
from nfcce.data.partition import indicator
from nfcce.io.dataset import Dataset
from nfcce.io.gene_sets.annotations import read_annotations
from nfcce.io.sources import SetSource
from nfcce.study.example import plant_modules, simulate_layer
from nfcce.workflow.catalogue import Catalogue
from nfcce.workflow.config import complete

ROOT = Path(__file__).parents[1]
FOLDER = Path(os.environ.get("NFCCE_MIRROR", ROOT / "resources/downloads"))
REAL = ("yeast-bionic", "mouse-tissues", "human-multiome")
CLUSTERONE = tuple(
    f"yeast-{name}" for name in ("collins", "gavin", "krogan-core", "krogan-extended", "biogrid")
)
# Derived references have no URL, so they cannot be in the catalogue.
MIRROR_ONLY = {"worm": {"GO complexes": "worm/go-complexes.gmt"}}

Data = tuple[list[csr_array], dict[str, GeneSets]]


def files(name: str) -> Dataset:
    config = complete({"datasets": [name], "downloads": str(FOLDER)}, ROOT)
    dataset = Catalogue(config, ROOT).datasets[name]
    if not all(Path(path).exists() for path in dataset.paths):
        sys.exit(f"Set NFCCE_MIRROR, or run: snakemake -c1 fetch --config datasets=[{name}]")
    return dataset


def load(name: str) -> Data:
    """A catalogue name, or `simulated-<genes>x<layers>-<edges in a layer>`."""
    if name.startswith("simulated"):
        genes, layers, edges = map(int, name.replace("x", "-").split("-")[1:])
        rng = np.random.default_rng(0)
        truth = plant_modules(genes, rng, largest=200)
        terms = [str(module) for module in range(truth.max() + 1)]
        planted = GeneSets([], terms, terms, indicator(truth))
        return [simulate_layer(truth, edges, rng) for _ in range(layers)], {"planted": planted}
    dataset = files(name)
    multiplex = load_networks(dataset).multiplex
    references = load_references(dataset, multiplex.genes)
    for reference, path in MIRROR_ONLY.get(name, {}).items():
        if (FOLDER / path).exists():
            references[reference] = read_annotations(SetSource(FOLDER / path), multiplex.genes)
        else:
            print(f"{name} {reference} is left out: NFCCE_MIRROR has no {path}.", file=sys.stderr)
    return list(multiplex.layers.values()), references


def edge_lists(name: str, folder: str) -> list[str]:
    """The paths of a data set's layers. Simulated ones are first written to `folder`."""
    if name in REAL:
        return [file.path for file in files(name).layers]
    paths = []
    for number, layer in enumerate(load(name)[0]):
        half = triu(layer, format="coo")
        rows = zip(half.row.tolist(), half.col.tolist(), half.data.tolist(), strict=True)
        paths.append(f"{folder}/{number}.tsv")
        Path(paths[-1]).write_text("".join(f"G{a}\tG{b}\t{weight}\n" for a, b, weight in rows))
    return paths


def thinned(layers: list[csr_array], degree: float, rng: np.random.Generator) -> list[csr_array]:
    """Keep random edges, down to this mean degree over each layer's own genes."""
    halves = [triu(layer, format="csr") for layer in layers]
    for half, layer in zip(halves, layers, strict=True):
        share = degree * np.count_nonzero(np.diff(layer.indptr)) / layer.nnz
        half.data *= rng.random(half.nnz) < share
    return [half + half.T for half in halves]


def shuffled(layer: csr_array, rng: np.random.Generator) -> csr_array:
    """The layer after a bad join: its genes have swapped ids at random."""
    order, genes = np.arange(layer.shape[0]), np.flatnonzero(np.diff(layer.indptr))
    order[genes] = rng.permutation(genes)
    return layer[order][:, order]
