"""The graph that every graph format parses to, and the layers that are made of it."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from sys import intern
from typing import NamedTuple

import numpy as np

from nfcce.data.gene_ids import examples
from nfcce.errors import InputError, option
from nfcce.io.files import StrPath
from nfcce.io.networks.columns import choose_attribute, find_layer
from nfcce.io.networks.edges import (
    Edges,
    GeneIndex,
    WeightParser,
    reject_weight_options,
    split_by_layer,
)
from nfcce.io.sources import LayerSource
from nfcce.io.tables import decoding
from nfcce.io.tables.clues import SAMPLE_ROWS
from nfcce.io.tables.columns import Column, is_mostly, name_key
from nfcce.io.tables.input_file import Input
from nfcce.io.tables.numbers import MISSING

MAX_ITEMS = 10_000_000  # Nodes, and edges. All are held until the last node's name is known.
OPTIONS = ("decimal", "columns", "layer_column")
# What tools keep on an edge for their own use, or to draw it.
INTERNAL_ATTRIBUTES = re.compile(
    r"(?i)(edge.?)?(s?u?id|key|label|name|colou?r|width|size)|shared.?name|root_index|selected|"
    r"(is.?)?directed|[rgbaxyz]|curved|lty|arrow.*|source|target|from|to|_.*|"
    r"edgebetweenness"  # In GML, igraph runs the words of a name together.
)

ID = ""  # Stands for the nodes' own ids among the names of their attributes.
# Best first. Cytoscape's STRING app has the symbol in the first, and STRING's own id in the second.
NAME_ATTRIBUTES = ["displayname", "name", "sharedname", "label", "nodelabel", "canonicalname"]
NAME_ATTRIBUTES += ["symbol", "genesymbol", "genename", "gene", "geneid", "id", "represents"]
GENERATED_ID = re.compile(r"(n|node|v)?[-_ ]?\d+(\.0)?(::n\d+)*|[\da-f]{8}(-[\da-f]{4,12}){4}")
APP_ID = re.compile(r"[A-Z]__[a-z]+__\d+_-")  # What GeneMANIA puts in `name`.
LIKE_A_GENE = re.compile(r"[A-Za-z][\w.:|@-]*")
UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff]")
HINT = (
    f"To take the names from an attribute, say 'symbol', set {option('columns')} to "
    "source.symbol,target.symbol and add the weights, if any"
)

Attributes = dict[str, str]


class Edge(NamedTuple):
    """An edge between two node ids."""

    source: str
    target: str
    attributes: Attributes
    line: int  # 0 if the format has no line numbers.


@dataclass
class Graph:
    """Nodes and edges, each with its attributes as text."""

    path: StrPath
    title: str = ""
    nodes: dict[str, Attributes] = field(default_factory=dict)  # By id.
    edges: list[Edge] = field(default_factory=list)
    groups: set[str] = field(default_factory=set)  # The ids of nodes that only hold others.
    node_defaults: Attributes = field(default_factory=dict)
    edge_defaults: Attributes = field(default_factory=dict)
    texts: set[str] = field(default_factory=set)  # The edges' attributes that are declared as text.

    def add_node(self, node: str | None, attributes: Attributes, line: int = 0) -> None:
        if not node:
            raise InputError("a node has no id. Export the network again.", self.path, line)
        if self.nodes.setdefault(node, attributes) != attributes:
            raise InputError(f"two nodes have the id '{node[:40]}'. Change one.", self.path, line)
        self._check_size(len(self.nodes), "nodes", line)

    def add_edge(
        self, source: str | None, target: str | None, attributes: Attributes, line: int = 0
    ) -> None:
        if not (source and target):
            cause = "an edge lacks its source or its target. Export the network again."
            raise InputError(cause, self.path, line)
        self.edges.append(Edge(intern(source), intern(target), attributes, line))
        self._check_size(len(self.edges), "edges", line)

    def _check_size(self, number: int, what: str, line: int) -> None:
        if number > MAX_ITEMS:
            cause = f"the graph is over the limit of {MAX_ITEMS:,} {what}. Export an edge list."
            raise InputError(cause, self.path, line)

    def names(self, attribute: str) -> dict[str, str]:
        """Return the name of each node that has one in this attribute, by node id."""
        default = self.node_defaults.get(attribute, "")
        names = {
            node: _tidy(node if attribute == ID else values.get(attribute, default))
            for node, values in self.nodes.items()
        }
        return {node: name for node, name in names.items() if name}


def read_graphs(
    graphs: Iterable[Graph], kind: str, origin: Input, source: LayerSource, genes: GeneIndex
) -> Iterator[Edges]:
    """Yield the edges of the graphs. Several graphs are a layer each, unless edges name layers."""
    graphs = list(graphs)
    if not graphs:
        raise origin.error(f"there is no graph here. Is this {kind}?")
    titles = Counter(graph.title for graph in graphs)
    chosen = [(_choose_names(x, source), *_choose_attributes(x, source, origin)) for x in graphs]
    if not any(weight for _, weight, _ in chosen):
        reject_weight_options(origin)
    for number, (graph, (name, weight, layer)) in enumerate(zip(graphs, chosen, strict=True), 1):
        how = f"{kind}: genes from the nodes' {repr(name) if name else 'ids'}"
        how += f", weights from {weight!r}" if weight else ", no weights"
        origin.read_as(how + (f", layers from {layer!r}" if layer else ""))
        title = (titles[graph.title] == 1 and _tidy(graph.title)) or f"graph_{number}"
        for edges in _edges(graph, graph.names(name), weight, layer, origin, source, genes):
            yield edges._replace(layer=edges.layer or title) if len(graphs) > 1 else edges


def _edges(
    graph: Graph,
    named: dict[str, str],
    weight: str | None,
    layer: str | None,
    origin: Input,
    source: LayerSource,
    genes: GeneIndex,
) -> Iterable[Edges]:
    """Return the edges between a graph's named nodes, with weights and layers by attribute."""
    numbers = dict(zip(named, genes(named.values()).tolist(), strict=True))
    kept = [edge for edge in graph.edges if _joins_genes(edge, graph, numbers)]
    _report(graph, named, len(graph.edges) - len(kept), origin)

    def values(attribute: str, setting: str) -> list[str]:
        default = graph.edge_defaults.get(attribute, "")
        cells = [edge.attributes.get(attribute) or default for edge in kept]
        tidied = {cell: _tidy(cell) for cell in set(cells)}
        if name_key(attribute) == "weight":  # Every graph tool takes it for 1 where it is absent.
            absent = {cell for cell in tidied if tidied[cell].lower() in MISSING}
            origin.count("edges with no weight, given 1", sum(map(absent.__contains__, cells)))
            tidied |= dict.fromkeys(absent, "1")
        if "" in (cells := [tidied[cell] for cell in cells]):
            a, b, _, line = kept[cells.index("")]
            cause = f"the edge from {named[a][:40]} to {named[b][:40]} has no {attribute!r}"
            raise origin.error(f"{cause}. Give it one, or set {option(setting)}.", line)
        return cells

    lines, parse = [edge.line for edge in kept], WeightParser(source)
    weights = parse(values(weight, "columns"), lines) if weight else np.ones(len(kept))
    a = np.array([numbers[edge.source] for edge in kept], np.int32)
    b = np.array([numbers[edge.target] for edge in kept], np.int32)
    edges = Edges(None, a, b, weights, np.array(lines))
    return split_by_layer(edges, values(layer, "layer_column")) if layer else [edges] * bool(kept)


def _choose_attributes(
    graph: Graph, source: LayerSource, origin: Input
) -> tuple[str | None, str | None]:
    """Choose the edges' attributes of weights and of layers, judging by the first values."""
    sample = {key: [value] for key, value in graph.edge_defaults.items() if value}
    for edge in graph.edges:
        for key, value in edge.attributes.items():
            if value and len(column := sample.setdefault(key, [])) < SAMPLE_ROWS:
                column.append(value.strip())
    if source.layer_column is None:
        found = find_layer([Column(0, key, cells) for key, cells in sample.items()])
        layer = found.name if found else None
    elif (layer := str(source.layer_column)) not in sample:
        known = examples(sample, 20) or "none"
        raise origin.error(f"{option('layer_column')} names '{layer}'. The edges have: {known}.")
    if not source.columns:
        sample = {
            k: x for k, x in sample.items() if k != layer and not INTERNAL_ATTRIBUTES.fullmatch(k)
        }
    return choose_attribute(origin, source, sample, graph.texts), layer


def _joins_genes(edge: Edge, graph: Graph, numbers: dict[str, int]) -> bool:
    """Tell whether both nodes of an edge are genes. Raise an error if one does not exist."""
    for end in (edge.source, edge.target):
        if end not in graph.nodes and end not in graph.groups:
            cause = f"an edge ends at {end[:40]!r}, which is not among the nodes"
            raise InputError(f"{cause}. Export the network again.", graph.path, edge.line)
    return edge.source in numbers and edge.target in numbers


def _report(graph: Graph, named: dict[str, str], dropped_edges: int, origin: Input) -> None:
    """Count the nodes and edges that were dropped or merged, and warn of unnamed nodes."""
    nameless = len(graph.nodes) - len(named)
    origin.count("nodes that only group others dropped", len(graph.groups))
    origin.count("nodes with no name dropped", nameless)
    origin.count("edges of dropped nodes dropped", dropped_edges)
    origin.count("nodes merged with another of their name", len(named) - len(set(named.values())))
    if nameless and dropped_edges:
        cause = f"{nameless:,} nodes have no name, and are left out with their edges"
        origin.warn(f"{cause}. {HINT}.")
    if named and are_node_numbers(named.values()):
        cause = "the nodes seem to be numbered, not named, and the numbers are taken for genes"
        origin.warn(f"{cause}. {HINT}.")


def _tidy(value: str) -> str:
    return " ".join(decoding.normalise(UNPRINTABLE.sub(" ", value)).split())


def are_node_numbers(names: Collection[str]) -> bool:
    """Tell whether names only number the nodes, as 1, 2, 3 and n0, n1 do, and Entrez ids do not."""
    if not all(map(GENERATED_ID.fullmatch, names)):
        return False
    if not all(name.isdecimal() and len(name) < 19 for name in names):
        return True
    return max(map(int, names), default=0) <= len(names)


def _choose_names(graph: Graph, source: LayerSource) -> str:
    """Return the attribute with the genes' names, or ID if the nodes' own ids are the names.

    The user's choice comes first, then the usual attributes whose values tell the nodes apart, then
    any one attribute that gives each node a name like a gene's.
    """
    present = Counter(key for values in graph.nodes.values() for key in values if key)
    if (given := _chosen_attribute(source, present)) is not None:
        return given
    by_key = {name_key(key): key for key in reversed(present)}
    usual = (by_key[key] for key in NAME_ATTRIBUTES if key in by_key)
    known = {
        key: names
        for key in usual
        if not (
            are_node_numbers(names := graph.names(key).values()) or is_mostly(APP_ID.match, names)
        )
    }
    distinct = {key: len(set(names)) / len(graph.nodes) for key, names in known.items()}
    has_spaces = {key: is_mostly(lambda x: " " in x, names) for key, names in known.items()}

    if not all(map(GENERATED_ID.fullmatch, graph.nodes)):  # The ids are names already.
        return next((key for key in known if distinct[key] == 1 and not has_spaces[key]), ID)
    if fitting := [key for key in known if distinct[key] > 0.5]:
        return min(fitting, key=has_spaces.__getitem__)
    if not are_node_numbers(graph.nodes) and "SUID" not in present:
        return ID
    others = [
        key for key, n in present.items() if n == len(graph.nodes) and _names_every_node(graph, key)
    ]
    if len(others) > 1:
        raise InputError(f"the genes' names could be in {examples(others)}. {HINT}.", graph.path)
    return others[0] if others else max(known, key=distinct.__getitem__, default=ID)


def _names_every_node(graph: Graph, attribute: str) -> bool:
    names = set(graph.names(attribute).values())
    fits = len(names) == len(graph.nodes) and all(map(LIKE_A_GENE.fullmatch, names))
    return fits and not are_node_numbers(names)


def _chosen_attribute(source: LayerSource, present: Collection[str]) -> str | None:
    """Return the NAME that the user chose by setting `columns` to source.NAME and target.NAME."""
    endpoints = [str(column).partition(".") for column in source.columns[:2]]
    attributes = {attribute for _, _, attribute in endpoints}
    if endpoints and (
        len(attributes) > 1
        or {end.lower() for end, _, _ in endpoints} not in ({"source", "target"}, {"1", "2"})
    ):
        cause = f"a graph's genes are its edges' source and target, so {option('columns')}"
        raise InputError(f"{cause} must start with those two. {HINT}.", source.path)
    if not (attribute := "".join(attributes)):
        return None
    if attribute not in present and attribute != "id":
        cause = f"the nodes have no '{attribute}', only {examples({'id', *present}, 20)}"
        raise InputError(f"{cause}. Mend {option('columns')}.", source.path)
    return attribute if attribute in present else ID
