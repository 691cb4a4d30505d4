"""Build the paper's labelled networks from their public files, each in a format of its own.

A builder's parameters are named after the files of its entry in config/labelled.yaml.
"""

import zipfile
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.io import loadmat
from scipy.sparse import coo_array, csr_array
from sklearn.neighbors import kneighbors_graph

from nfcce.data.notes import Notes
from nfcce.errors import InputError
from nfcce.io.files import StrPath
from nfcce.methods.adjacency import as_layer, has_edges
from nfcce.study.continents import continents
from nfcce.study.network import NO_CLASS, LabelledNetwork

SIMILAR_PAPERS = 10
CORA_TOPICS = {t: t for t in ("Genetic_Algorithms", "Neural_Networks", "Probabilistic_Methods")}
# The paper joins CiteSeer's six topics in pairs, and does not say which. These are model-labelled.
CITESEER_TOPICS = {t: pair for pair in ("AI+ML", "DB+IR", "Agents+HCI") for t in pair.split("+")}


def build(name: str, files: Mapping[str, StrPath]) -> LabelledNetwork:
    """Build the labelled network `name` from its downloaded files, which are keyed by role."""
    if name not in BUILDERS:
        raise InputError(f"there is no labelled set '{name}'. Choose from: {', '.join(BUILDERS)}.")
    return BUILDERS[name](**{role: Path(path) for role, path in files.items()})


def _build_papers(name: str, topics: dict[str, str], archive: Path) -> LabelledNetwork:
    """Build Cora or CiteSeer: a layer of citations, and a layer of papers with similar words."""
    with zipfile.ZipFile(archive) as members:  # Of CiteSeer's other members, most are pickles.
        content, cites = (
            members.read(f"{name}/{name}.{part}").decode() for part in ("content", "cites")
        )
    rows = [line.split("\t") for line in content.splitlines()]
    kept = [row for row in rows if row[-1] in topics]
    notes = Notes()
    notes.count("nodes", "papers on other topics dropped", len(rows) - len(kept))

    citations = pd.DataFrame(map(str.split, cites.splitlines()), columns=["source", "target"])
    edges = citations.assign(layer="citations", weight=1)
    layers = _layers_from_edges(edges, pd.Index([row[0] for row in kept]), notes)
    words = csr_array(np.array([np.array(row[1:-1]) == "1" for row in kept]), dtype=np.float64)
    layers.append(kneighbors_graph(words, SIMILAR_PAPERS, metric="cosine"))
    return _labelled_network(layers, [topics[row[-1]] for row in kept], 3, notes)


def _build_phone_users(matrices: Path) -> LabelledNetwork:
    """Build MPD: phone users linked by cell towers, by Bluetooth and by calls."""
    stored = loadmat(matrices)
    layers = [csr_array(stored[f"{kind}_graph"]) for kind in ("celltower", "bt", "phone")]
    groups = {int(user): i for i, users in enumerate(stored["C"].flat) for user in users.flat}
    return _labelled_network(layers, [str(groups[user]) for user in sorted(groups)], 6, Notes())


def _build_lawyers(attribute: str, edges: Path, nodes: Path) -> LabelledNetwork:
    """Build SND: the social ties of lawyers, with their `attribute` as the class."""
    lawyers, notes = pd.read_csv(nodes, sep=r"\s+", index_col="nodeID"), Notes()
    layers = _layers_from_edges(_read_numbered_edges(edges), lawyers.index, notes)
    return _labelled_network(layers, lawyers[attribute].astype(str).tolist(), 3, notes)


def _build_neurons(edges: Path, nodes: Path) -> LabelledNetwork:
    """Build WBN: the worm's neurons, with a layer per kind of synapse and ganglia as classes."""
    neurons = pd.read_excel(nodes, index_col="Neuron", engine="calamine").rename(columns=str.strip)
    rows = pd.read_csv(edges, sep=";", header=0, names=["source", "target", "layer", "weight"])
    synapses, notes = rows[rows.layer != "NMJ"], Notes()
    notes.count("edges", "junctions with muscle dropped", len(rows) - len(synapses))
    synapses = synapses.assign(source=rows.source.str.upper(), target=rows.target.str.upper())
    layers = _layers_from_edges(synapses, neurons.index, notes)
    return _labelled_network(layers, neurons["AY Ganglion Designation"].tolist(), 10, notes)


def _build_countries(edges: Path, nodes: Path, regions: Path) -> LabelledNetwork:
    """Build WTN: trade between countries, with a layer per product and continents as classes."""
    countries = pd.read_csv(nodes, sep=r"\s+", index_col="nodeID").nodeLabel
    trade, notes = _read_numbered_edges(edges), Notes()
    large_enough = trade.groupby("layer").layer.transform("size") >= len(countries)
    notes.count(
        "layers", "dropped for having fewer rows than nodes", trade[~large_enough].layer.nunique()
    )
    layers = _layers_from_edges(trade[large_enough], countries.index, notes)
    return _labelled_network(layers, continents(countries, regions), 5, notes)


BUILDERS: dict[str, Callable[..., LabelledNetwork]] = {
    "citeseer": partial(_build_papers, "citeseer", CITESEER_TOPICS),
    "cora": partial(_build_papers, "cora", CORA_TOPICS),
    "mpd": _build_phone_users,
    "snd-office": partial(_build_lawyers, "nodeOffice"),
    "snd-status": partial(_build_lawyers, "nodeStatus"),
    "wbn": _build_neurons,
    "wtn": _build_countries,
}


def _read_numbered_edges(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, sep=r"\s+", names=["layer", "source", "target", "weight"])


def _layers_from_edges(edges: pd.DataFrame, nodes: pd.Index, notes: Notes) -> list[csr_array]:
    """Build a directed matrix for each layer, from the columns layer, source, target and weight."""
    edges = edges.assign(i=nodes.get_indexer(edges.source), j=nodes.get_indexer(edges.target))
    known = (edges.i >= 0) & (edges.j >= 0)
    notes.count("edges", "dropped for an end that is not a node", (~known).sum())
    notes.count("edges", "dropped for a weight of 0", (known & (edges.weight == 0)).sum())
    return [
        coo_array((rows.weight, (rows.i, rows.j)), shape=(len(nodes), len(nodes))).tocsr()
        for _, rows in edges[known].groupby("layer")
    ]


def _labelled_network(
    directed: list[csr_array], classes: list[str], k: int, notes: Notes
) -> LabelledNetwork:
    """Make the layers symmetric, and note what is dropped and which nodes cannot be scored."""
    layers = [as_layer(matrix, "a layer") for matrix in directed]
    connected = np.any([has_edges(layer) for layer in layers], axis=0)
    notes.count(
        "edges", "self-loops dropped", sum(int(np.count_nonzero(a.diagonal())) for a in directed)
    )
    notes.count("nodes", "have no edge, and are scored as in no module", (~connected).sum())
    notes.count("nodes", "have no class, and are not scored", classes.count(NO_CLASS))
    return LabelledNetwork(layers, np.array(classes), k, notes)
