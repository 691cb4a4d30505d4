"""Read GraphML: keys declare the attributes, and each node or edge holds its data by key."""

from collections.abc import Iterator

from nfcce.io.networks import graph as layers
from nfcce.io.networks import xml_graphs as markup
from nfcce.io.networks.edges import Edges, GeneIndex
from nfcce.io.networks.graphs import text
from nfcce.io.networks.graphs.graph import Attributes, Graph
from nfcce.io.sources import LayerSource
from nfcce.io.tables.input_file import InputFile


def recognises(file: InputFile) -> bool:
    """Tell whether the file is GraphML. Raise an error for XML that is not XGMML either."""
    root = markup.root(file)
    if root not in ("graphml", "graph") and text.opening(file).lstrip().startswith("<?xml"):
        raise file.error(
            "this is XML, but neither GraphML nor XGMML. Export it as one of those, or as a table."
        )
    return root == "graphml"


def read(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    return layers.read(_graphs(file), "GraphML", file, source, genes)


def _graphs(file: InputFile) -> Iterator[Graph]:
    """Yield each top-level graph, with the nodes of its nested graphs."""
    # By what they are for, since Cytoscape gives one id to a key of nodes and a key of edges.
    names: dict[str, Attributes] = {"node": {}, "edge": {}}
    defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
    graph = Graph(file.path)
    content = text.whole(file)
    for element in markup.elements(content, file, {"key", *names}, {"graph", "hyperedge"}):
        get, line = element.attributes.get, element.line
        if element.tag == "key":
            for kind in (kind for kind in names if get("for", "all") in (kind, "all")):
                name = names[kind][get("id", "")] = get("attr.name") or get("id", "")
                if default := next(element.find("default"), None):
                    defaults[kind][name] = default.text
        elif element.tag == "node" and any(element.find("node")):
            graph.groups.add(get("id", ""))
        elif element.tag == "node":
            graph.add_node(get("id"), _data(element, names["node"]), line)
        elif element.tag == "edge":
            graph.add_edge(get("source"), get("target"), _data(element, names["edge"]), line)
        elif element.tag == "hyperedge":
            raise file.error("hyperedges are not read. Export pairs of genes.", line)
        elif element.depth == 1:
            graph.title = get("id", "")
            graph.node_defaults, graph.edge_defaults = defaults["node"], defaults["edge"]
            yield graph
            graph = Graph(file.path)


def _data(element: markup.Element, names: Attributes) -> Attributes:
    """Return the attributes of a node or an edge, given the name of each key."""
    data = {key: x for key, x in element.attributes.items() if key in ("label", "weight")}
    for child in element.children:
        if child.children:  # yEd keeps the label in the drawing.
            if label := next(filter(None, (x.text for x in child.find("NodeLabel"))), None):
                data["label"] = label
        elif child.tag == "data":
            key = child.attributes.get("key", "")
            data[names.get(key, key)] = child.text
    return data
