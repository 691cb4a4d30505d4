"""Read Cytoscape's XGMML, where each node or edge holds its attributes as `att` elements."""

import re
from collections.abc import Iterator

from nfcce.io.networks import graph as layers
from nfcce.io.networks import xml_graphs as markup
from nfcce.io.networks.edges import Edges, GeneIndex
from nfcce.io.networks.graphs import text
from nfcce.io.networks.graphs.graph import Attributes, Graph
from nfcce.io.sources import LayerSource
from nfcce.io.tables.input_file import InputFile


def recognises(file: InputFile) -> bool:
    return markup.root(file) == "graph"


def read(file: InputFile, source: LayerSource, genes: GeneIndex) -> Iterator[Edges]:
    """Parse the file into one graph, and return its edges."""
    graph = Graph(file.path)
    content = re.sub(r"&(?!#?\w+;)", "&amp;", text.whole(file))  # Cytoscape allows a bare &.
    for element in markup.elements(content, file, {"node", "edge"}):
        get, line = element.attributes.get, element.line
        if get("xlink:href") and not (get("id") or get("source")):
            continue  # A group's pointer to what is written elsewhere.
        if element.tag == "edge":
            graph.add_edge(get("source"), get("target"), _attributes(element), line)
        elif any(element.find("node")):
            graph.groups.add(get("id", ""))
        else:
            graph.add_node(get("id") or get("label"), _attributes(element), line)
    return layers.read([graph], "XGMML", file, source, genes)


def _attributes(element: markup.Element) -> Attributes:
    own = {key: x for key, x in element.attributes.items() if key in ("label", "name", "weight")}
    listed = (child.attributes for child in element.children if child.tag == "att")
    return own | {att["name"]: att["value"] for att in listed if "name" in att and "value" in att}
