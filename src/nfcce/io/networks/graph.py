"""Turn graphs into layers. Weights are chosen among attributes as among an edge list's columns."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from nfcce.data.gene_ids import examples
from nfcce.errors import InputError, option
from nfcce.io.networks.columns import LAYER_NAMES
from nfcce.io.networks.edges import Edges, GeneIndex, split_by_layer
from nfcce.io.networks.graphs import names
from nfcce.io.networks.graphs.graph import Edge, Graph
from nfcce.io.networks.weights import WeightParser, choose_attribute, reject_weight_options
from nfcce.io.sources import LayerSource
from nfcce.io.tables.cells import MISSING
from nfcce.io.tables.input_file import Input
from nfcce.io.tables.sniff import SAMPLE_ROWS, has_fractions, name_key

BATCH = 2000
# What tools keep on an edge for their own use, or to draw it.
INTERNAL_ATTRIBUTES = re.compile(
    r"(?i)(edge.?)?(s?u?id|key|label|name|colou?r|width|size)|shared.?name|root_index|selected|"
    r"(is.?)?directed|[rgbaxyz]|curved|lty|arrow.*|source|target|from|to|_.*|"
    r"edgebetweenness"  # In GML, igraph runs the words of a name together.
)


class _Attributes(NamedTuple):
    """The attributes that hold the nodes' names, and the edges' weights and layers."""

    name: str
    weight: str | None
    layer: str | None


def read(
    graphs: Iterable[Graph], kind: str, origin: Input, source: LayerSource, genes: GeneIndex
) -> Iterator[Edges]:
    """Yield the edges of the graphs. Several graphs are a layer each, unless edges name layers."""
    origin.takes_options(kind, "decimal", "columns", "layer_column")
    graphs = list(graphs)
    if not graphs:
        raise InputError(f"there is no graph here. Is this {kind}?", source.path)
    titles = Counter(graph.title for graph in graphs)
    chosen = [_choose_attributes(graph, source, origin) for graph in graphs]
    if not any(attributes.weight for attributes in chosen):
        reject_weight_options(origin)
    for number, (graph, attributes) in enumerate(zip(graphs, chosen, strict=True), 1):
        title = (titles[graph.title] == 1 and names.normalise(graph.title)) or f"graph_{number}"
        for edges in _read_graph(graph, attributes, kind, origin, source, genes):
            yield edges._replace(layer=edges.layer or title) if len(graphs) > 1 else edges


def _read_graph(
    graph: Graph,
    attributes: _Attributes,
    kind: str,
    origin: Input,
    source: LayerSource,
    genes: GeneIndex,
) -> Iterator[Edges]:
    """Yield one graph's edges in batches, without those of nodes that are not genes."""
    parse = WeightParser(source)
    attribute, weight, layer = attributes
    how = f"{kind}: genes from the nodes' {repr(attribute) if attribute else 'ids'}"
    how += f", weights from {weight!r}" if weight else ", no weights"
    origin.read_as(how + (f", layers from {layer!r}" if layer else ""))

    named = names.of_nodes(graph, attribute)
    numbers = dict(zip(named, genes(named.values()).tolist(), strict=True))
    kept = [edge for edge in graph.edges if _joins_genes(edge, graph, numbers)]
    _report(graph, named, len(graph.edges) - len(kept), origin)
    unweighted = 0
    for start in range(0, len(kept), BATCH):
        batch = kept[start : start + BATCH]
        lines, weights = [edge.line for edge in batch], np.ones(len(batch))
        if weight:
            cells = _column(batch, weight, graph)
            if name_key(weight) == "weight":  # Every graph tool takes it for 1 where it is absent.
                unweighted += sum(cell.lower() in MISSING for cell in cells)
                cells = ["1" if cell.lower() in MISSING else cell for cell in cells]
            _require(cells, weight, batch, named, origin, "columns")
            weights = parse(cells, lines)
        sources = np.array([numbers[edge.source] for edge in batch], np.int32)
        targets = np.array([numbers[edge.target] for edge in batch], np.int32)
        edges = Edges(None, sources, targets, weights, np.array(lines))
        if layer:
            cells = _column(batch, layer, graph)
            _require(cells, layer, batch, named, origin, "layer_column")
            yield from split_by_layer(edges, cells)
        else:
            yield edges
    origin.count("edges with no weight, given 1", unweighted)


def _choose_attributes(graph: Graph, source: LayerSource, origin: Input) -> _Attributes:
    """Choose the attributes of names, weights and layers. Edges are judged by the first values."""
    node_name = names.choose(graph, source)
    sample = {key: [value] for key, value in graph.edge_defaults.items() if value}
    for edge in graph.edges:
        for key, value in edge.attributes.items():
            if value and len(column := sample.setdefault(key, [])) < SAMPLE_ROWS:
                column.append(value.strip())
    if source.layer_column is None:
        by_key = {name_key(key): key for key in sample if not has_fractions(sample[key])}
        layer = next(filter(None, (by_key.get(name_key(name)) for name in LAYER_NAMES)), None)
    elif (layer := str(source.layer_column)) not in sample:
        found = examples(sample, 20) or "none"
        raise origin.error(f"{option('layer_column')} names '{layer}'. The edges have: {found}.")
    if not source.columns:
        sample = {
            k: x for k, x in sample.items() if k != layer and not INTERNAL_ATTRIBUTES.fullmatch(k)
        }
    return _Attributes(node_name, choose_attribute(origin, source, sample), layer)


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
        origin.warn(f"{cause}. {names.HINT}.")
    if named and names.are_node_numbers(named.values()):
        cause = "the nodes seem to be numbered, not named, and the numbers are taken for genes"
        origin.warn(f"{cause}. {names.HINT}.")


def _column(edges: list[Edge], attribute: str, graph: Graph) -> list[str]:
    """Return an attribute's value, or else its default, for each edge."""
    default = graph.edge_defaults.get(attribute, "")
    cells = [edge.attributes.get(attribute) or default for edge in edges]
    tidied = {cell: names.normalise(cell) for cell in set(cells)}
    return [tidied[cell] for cell in cells]


def _require(
    cells: list[str],
    attribute: str,
    edges: list[Edge],
    named: dict[str, str],
    origin: Input,
    setting: str,
) -> None:
    """Raise an error if an edge lacks the attribute."""
    if "" in cells:
        a, b, _, line = edges[cells.index("")]
        cause = f"the edge from {named[a][:40]} to {named[b][:40]} has no {attribute!r}"
        raise origin.error(f"{cause}. Give it one, or set {option(setting)}.", line)
